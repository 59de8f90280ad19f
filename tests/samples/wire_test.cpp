#include <algorithm>

#include "model/error.hpp"
#include "samples/simulator/wire/capture_file.hpp"
#include "samples/simulator/wire/fix_messages.hpp"
#include "samples/simulator/wire/mach_channel.hpp"
#include "samples/simulator/wire/mei_packets.hpp"
#include "samples/simulator/wire/opra_line.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

// The expected bytes are worked out from the specifications' layouts.

namespace tapewatch::test {
namespace {

/// 0x6411cf60 seconds and one nanosecond: 10:00 Eastern on 15 March 2023.
constexpr Timestamp encoding_time = from_epoch_ns(1'678'888'800'000'000'001);

OptionQuote quote_to_encode(std::string_view symbol = "XYZ230421C00050000") {
  return {.symbol = *parse_option_symbol(symbol),
          .bid = 10'000,
          .ask = 10'500,
          .bid_size = 10,
          .ask_size = 20,
          .venue = Venue::cboe};
}

}  // namespace

TEST_CASE("an OPRA block holds its length, number, time and checksum") {
  encode::OpraLine line(1);
  line.add(quote_to_encode());
  CHECK(line.seal(encoding_time) == from_hex("06 0032 4f 20 00 00000001 01 6411cf60 00000001 06de"
                                             "43 71 20 41 0000000000000000"
                                             "58595a20 441517 01f4 0064 000a 0069 0014"));
}

TEST_CASE("an OPRA quote is short only if every value fits") {
  OptionQuote sub_penny = quote_to_encode();
  sub_penny.bid = 10'050;
  OptionQuote huge = quote_to_encode();
  huge.ask_size = 65'536;
  const encode::OpraAppendage best{Venue::cboe, 100_cents, 10};
  const struct {
    OptionQuote quote;
    encode::OpraAppendages appendages;
    std::string category_to_indicator;
    std::size_t block_bytes;
  } cases[] = {
      {quote_to_encode("WXYZ230421C06553500"), {}, "q A", 21 + 29},
      {quote_to_encode("WXYZ230421C06553600"), {}, "k A", 21 + 43},
      {quote_to_encode("VWXYZ230421C00050000"), {}, "k A", 21 + 43},
      {quote_to_encode("XYZ230421C00050250"), {}, "k A", 21 + 43},
      {sub_penny, {}, "k A", 21 + 43},
      {huge, {}, "k A", 21 + 43},
      {quote_to_encode(), {.bid = best}, "q M", 21 + 29 + 10},
      {quote_to_encode(), {.ask = best}, "q C", 21 + 29 + 10},
      {huge, {best, best}, "k O", 21 + 43 + 20},
  };
  for (const auto& each : cases) {
    encode::OpraLine line(1);
    line.add(each.quote, each.appendages);
    const std::string_view block = line.seal(encoding_time);
    CHECK(block.substr(22, 3) == each.category_to_indicator);
    CHECK(block.size() == each.block_bytes);
  }
}

TEST_CASE("OPRA numbers messages in version 6 and blocks in version 5") {
  const auto numbers = [](encode::OpraVersion version) {
    encode::OpraLine line(96, version);
    std::vector<int> seen{line.control(encode::OpraControl::start_of_day, encoding_time)[9]};
    for (int block = 0; block < 2; ++block) {
      for (int message = 0; message < 3; ++message) line.add(quote_to_encode());
      seen.push_back(line.seal(encoding_time)[9]);
    }
    seen.push_back(line.control(encode::OpraControl::line_integrity, encoding_time)[9]);
    return seen;
  };
  CHECK(numbers(encode::OpraVersion::six) == std::vector{0, 1, 4, 6});
  CHECK(numbers(encode::OpraVersion::five) == std::vector{0, 1, 2, 2});
}

TEST_CASE("frames have their addresses, lengths and checksums") {
  std::string frame = "from before";
  encode::make_udp_frame(frame, encode::OpraLine::publisher, encode::OpraLine(1).group(encode::Stream::a),
                         "hi");
  CHECK(frame == from_hex("01005e00cc01 0200c0000201 0800"
                          "4500 001e 0000 4000 4011 cccb c0000201 e000cc01"
                          "afc8 afc9 000a 0000 6869"));

  encode::TcpConnection connection({{198, 51, 100, 1}, 40'000}, {{192, 0, 2, 3}, 9001});
  CHECK(connection.syn(encode::Party::member) == from_hex("0200c0000203 0200c6336401 0800"
                                                          "4500 0028 0000 4000 4006 4e98 c6336401 c0000203"
                                                          "9c40 2329 fffff000 00000000 5002 ffff 1440 0000"));
  CHECK(connection.syn(encode::Party::exchange).substr(38, 10) == from_hex("10000000 fffff001 5012"));
}

TEST_CASE("a MACH channel announces each second once") {
  encode::MachChannel channel;
  const Quote quote{ProductId{7}, Venue::emerald, {Level{100_cents, 10, 3}, Level{105_cents, 20}}};
  channel.add(encoding_time, encode::miax_message(quote));
  channel.add(encoding_time + Duration(1), encode::miax_close_message({"9", StrategyId{1}}));
  channel.add(encode::MachControl::heartbeat);
  CHECK(channel.seal() == from_hex("0100000000000000 1100 03 01  31 60cf1164"
                                   "0200000000000000 2300 03 01  64 01000000 07000000"
                                   "  6400 0a00 0300 42  6900 1400 0000 41"
                                   "0300000000000000 1a00 03 01  78 02000000 52 0900000000000000"
                                   "0300000000000000 0c00 00 01"));
}

TEST_CASE("MIAX and MEI messages have their specified lengths") {
  const auto length = [](const auto&... parts) { return 5 + encode::miax_message(parts...).body.size(); };
  const ProductId product{1};
  const StrategyId strategy{1};
  const Bbo large{Level{100_cents, 70'000}};
  CHECK(length("TOM1.3", encode::SystemStatus::start) == 18);
  CHECK(length(SeriesDefinition{quote_to_encode().symbol, product, "XYZ"}) == 73);
  CHECK(length(StrategyDefinition{strategy, {{{product}, {Stock{"XYZ"}}}}, "XYZ"}) == 34 + 2 * 15);
  CHECK(length(Quote{product, {}, large}) == 35);
  CHECK(length(Quote{strategy}) == 23);
  CHECK(length(Quote{strategy, {}, large}) == 43);
  CHECK(length(Trade{product}) == 28);
  CHECK(length(Trade{strategy}) == 42);
  CHECK(length(AuctionNotice{product, Mechanism::prime}) == 47);
  CHECK(length(AuctionNotice{strategy}) == 43);
  CHECK(length(BookOrder{"1", product}, TimeInForce::day) == 72);
  CHECK(length(BookOrder{"1", strategy}, TimeInForce::day) == 70);

  Order equote{.id = "1", .member = "MM01", .instrument = product, .price = 1_cents, .tif = TimeInForce::aoc};
  CHECK(encode::mei_equote(equote, encoding_time).size() == 3 + 2 + 43);
  equote.instrument = strategy;
  CHECK(encode::mei_equote(equote, encoding_time).size() == 3 + 2 + 59);
  CHECK(encode::mei_login("MM01").size() == 38);
}

TEST_CASE("FIX states the sale of a strategy as a purchase of the reversed legs") {
  const Order sale{.id = "7",
                   .member = "BD01",
                   .origin = Origin::customer,
                   .instrument = parse_instrument("B 1 XYZ230421P00050000 / B 100 XYZ"),
                   .side = Side::sell,
                   .size = 5,
                   .price = 5010_cents,
                   .flags = {OrderFlag::aoa, OrderFlag::no_leg},
                   .stock_mark = StockMark::short_sale};
  std::string fields = encode::fix_order(encode::as_fix_states_it(sale)).fields;
  std::ranges::replace(fields, '\x01', '|');
  CHECK(fields ==
        "11=7|38=5|40=2|44=-50.10|9018=A C|59=0|204=8|167=MLEG|555=2|"
        "600=XYZ|608=OP|611=20230421|612=50.00|623=1|624=2|654=1|600=XYZ|608=ES|623=100|624=5|654=2|");
}

TEST_CASE("a capture that cannot be written is an error that names it") {
  const TempFolder folder;
  CHECK_THROWS_WITH(encode::CaptureFile(folder / "missing/a.pcap"), contains("missing/a.pcap: cannot write"));
}

}  // namespace tapewatch::test
