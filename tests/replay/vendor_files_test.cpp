#include <sstream>

#include <fmt/core.h>

#include "decoders/text/event_writer.hpp"
#include "tests/replay/merged.hpp"

namespace tapewatch::test::vendor_files {

// Each file is written out from its vendor's documentation.

namespace {

using Lines = std::vector<std::string>;

std::string side_text(const std::optional<Level>& level, std::optional<Venue> venue) {
  return (level ? fmt::format("{}x{}", to_string(level->price), level->size) : "-") +
         (venue ? "@" + to_string(*venue) : "");
}

/// Such as "10:00:00 XYZ260116C00050000 BOX 1.20x10 'S'".
Lines tick_lines(const Merged& merged) {
  Lines lines;
  for (const Event& event : merged.events) {
    std::string line = format_time_of_day(eastern_time_of_day(event.time)) + " ";
    if (const auto* defined = std::get_if<SeriesDefinition>(&event.body)) {
      line += to_string(defined->symbol) + " on " + defined->underlying;
    } else if (const auto* print = std::get_if<Trade>(&event.body)) {
      line += fmt::format("{} {} {}x{} '{}'{}", to_string(print->instrument), to_string(print->venue),
                          to_string(print->price), print->size, print->condition,
                          print->action == TradeAction::cancel ? " cancel" : "");
    } else if (const auto* best = std::get_if<Nbbo>(&event.body)) {
      line += fmt::format("{} NBBO {} {}{}", to_string(best->instrument),
                          side_text(best->sides.bid, best->venues.bid),
                          side_text(best->sides.ask, best->venues.ask), best->sampled ? " sampled" : "");
    } else {
      const auto& quote = std::get<Quote>(event.body);
      line += fmt::format("{} {} {} {}{}", to_string(quote.instrument), to_string(*quote.venue),
                          side_text(quote.sides.bid, {}), side_text(quote.sides.ask, {}),
                          quote.sampled ? " sampled" : "");
    }
    lines.push_back(line);
  }
  return lines;
}

const std::string polygon_trades = "ticker,conditions,correction,exchange,price,sip_timestamp,size\n";
const std::string polygon_quotes =
    "ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,sequence_number,sip_timestamp\n";
const std::string cboe_trades =
    "underlying_symbol,quote_datetime,sequence_number,root,expiration,strike,option_type,exchange_id,trade_"
    "size,trade_price,"
    "trade_condition_id,canceled_trade_condition_id,best_bid,best_ask,underlying_bid,underlying_ask,number_"
    "of_exchanges,"
    "{exchange,bid_size,bid,ask_size,ask}[number_of_exchanges]\n";
const std::string theta_quotes =
    "symbol,expiration,strike,right,timestamp,bid_size,bid_exchange,bid,bid_condition,ask_size,ask_exchange,"
    "ask,ask_condition\n";

std::string padded(std::string text, std::size_t length) {
  text.resize(length);
  return text;
}

/// Id 7 is XYZ's 50 call on 2023-03-15, and its 55 put on the next day. `schema` is two bytes, in hex.
std::string dbn_start(int version, const std::string& schema, const std::string& dataset = "OPRA.PILLAR") {
  const std::size_t symbol_bytes = version == 1 ? 22 : 71;
  std::string metadata = padded(padded(dataset, 16) + from_hex(schema), 45);
  metadata = padded(metadata + (version == 1 ? "" : from_hex("4700")), 100) +
             from_hex("00000000 00000000 00000000 00000000 02000000");
  metadata += padded("XYZ   260116C00050000", symbol_bytes) + from_hex("01000000 abb03401 acb03401") +
              padded("7", symbol_bytes);
  metadata += padded("XYZ   260116P00055000", symbol_bytes) + from_hex("01000000 acb03401 adb03401") +
              padded("7", symbol_bytes);
  const std::array<char, 4> length{static_cast<char>(metadata.size()),
                                   static_cast<char>(metadata.size() >> 8)};
  return "DBN" + std::string(1, static_cast<char>(version)) + std::string(length.data(), 4) + metadata;
}

// 1,678,888,800,000,000,000 ns is 10:00 on 2023-03-15. Prices are 1.20, 1.15 and 1.18, in billionths.
const std::string at_ten = "00c061ed779c4c17";
const std::string a_second_later = "008afc28789c4c17";
const std::string next_day = "00c0b07e0ceb4c17";

/// A trade of 10 at 1.20, or with `action` 41 a change of quote.
std::string dbn_body(const std::string& action, const std::string& happened = at_ten,
                     const std::string& received = a_second_later) {
  return "07000000" + happened + "008c864700000000 0a000000" + action + "4e0000" + received +
         "00000000 00000000";
}
const std::string dbn_book = "809b8b4400000000 005f554600000000 64000000 32000000 1700 0000 1600 0000";

}  // namespace

TEST_CASE("Polygon's trades and quotes") {
  const Merged merged =
      merge_files({polygon_quotes + "O:XYZ260116C00050000,302,1.18,50,303,1.15,100,1,1678888800000000000\n"
                                    "O:XYZ260116C00050000,0,0,0,325,0.05,3.000,2,1678888801000000000\n",
                   polygon_trades + "O:XYZ260116C00050000,219,0,301,1.2,1678888800000000000,10\n"
                                    "O:XYZ260116C00050000,,0,305,1.2,1678888802000000000,1\n"
                                    "O:XYZ260116C00050000,201,0,300,1.2,1678888803000000000,1\n"
                                    "O:XYZ260116C00050000,248,0,300,1.2,1678888804000000000,1\n"
                                    "O:XYZ260116C00050000,999,0,4,1.2,1678888805000000000,1\n"
                                    "O:XYZ260116C00050000,,0,300,1.2,1572620400000000000,1\n"});
  CHECK(tick_lines(merged) ==
        Lines{"11:00:00 XYZ260116C00050000 AMEX 1.20x1 '?'", "10:00:00 XYZ260116C00050000 BOX 1.20x10 'S'",
              "10:00:00 XYZ260116C00050000 NBBO 1.15x100@EMERALD 1.18x50@CBOE",
              "10:00:01 XYZ260116C00050000 NBBO 0.05x3@BATS -", "10:00:02 XYZ260116C00050000 ? 1.20x1 ' '",
              "10:00:03 XYZ260116C00050000 AMEX 1.20x1 'A' cancel",
              "10:00:04 XYZ260116C00050000 AMEX 1.20x1 'v'", "10:00:05 XYZ260116C00050000 ? 1.20x1 '?'"});
  CHECK_THAT(merged.warnings, contains("line 6: the venue '4' is not known") &&
                                  contains("the sale condition '999' is not known"));
  CHECK_FALSE(merged.damaged());
}

TEST_CASE("ThetaData's files in both versions") {
  const auto [file, lines] = GENERATE(table<std::string, Lines>({
      {theta_quotes +
           R"("XYZ","2026-01-16",47.500,"PUT",2023-03-15T10:00:00.123,100,46,1.15,50,50,73,1.18,50)",
       {"10:00:00.123 XYZ260116P00047500 NBBO 1.15x100@EMERALD 1.18x50@MEMX"}},
      {"root,expiration,strike,right,ms_of_day,sequence,ext_condition1,condition,size,exchange,price,date\n"
       "XYZ,20260116,47500,C,36000123,-5,255,126,10,9,1.20,20230315\n",
       {"10:00:00.123 XYZ260116C00047500 PHLX 1.20x10 'b'"}},
      {"root,expiration,strike,right,ms_of_day,condition,size,exchange,price,ms_of_day2,bid_size,bid_"
       "exchange,bid,ask_size,ask_exchange,ask,date\n"
       "XYZ,20260116,50000,P,36000000,95,10,42,1.20,35995000,100,11,1.15,50,1,1.18,20230315\n",
       {"09:59:55 XYZ260116P00050000 NBBO 1.15x100@BOX 1.18x50@NASD sampled",
        "10:00:00 XYZ260116P00050000 C2 1.20x10 'S'"}},
  }));
  CHECK(tick_lines(merge_files({file})) == lines);
}

TEST_CASE("ThetaData's quotes at intervals are told by their times") {
  const bool has_odd_time = GENERATE(false, true);
  std::string file = theta_quotes;
  for (int row = 0; row < 100; ++row) {
    file += fmt::format("XYZ,2026-01-16,50,CALL,2023-03-15T10:{:02}:{:02}.00{},1,5,1.15,50,1,5,1.18,50\n",
                        row / 60, row % 60, has_odd_time && row == 99 ? 1 : 0);
  }
  const Merged merged = merge_files({file});
  CHECK(merged.bodies<Nbbo>().front().sampled == !has_odd_time);
  CHECK(merged.warnings.empty() == has_odd_time);
}

TEST_CASE("Cboe DataShop's trades, out of order and with each venue's quote") {
  const Merged merged = merge_files(
      {cboe_trades +
       "XYZ,2023-03-15 10:00:01.000,9,XYZ,2026-01-16,50.000,C,5,10,1.2000,35,2,0.0000,1.1800,50,50,0\n"
       "XYZ,2023-03-15 "
       "10:00:00.000,8,XYZ,2026-01-16,50.000,C,5,10,1.2000,35,1,1.1500,1.1800,50,50,2,5,7,1.1500,8,1.2000,60,"
       "9,1.1000,6,1.1800\n"});
  CHECK(tick_lines(merged) == Lines{"10:00:00 XYZ260116C00050000 CBOE 1.15x7 1.20x8 sampled",
                                    "10:00:00 XYZ260116C00050000 BATS 1.10x9 1.18x6 sampled",
                                    "10:00:00 XYZ260116C00050000 NBBO 1.15x0 1.18x0 sampled",
                                    "10:00:00 XYZ260116C00050000 CBOE 1.20x10 'L'",
                                    "10:00:01 XYZ260116C00050000 NBBO 0.00x0 1.18x0 sampled",
                                    "10:00:01 XYZ260116C00050000 CBOE 1.20x10 'L' cancel"});
}

TEST_CASE("each row has its own time, whatever the row before had") {
  std::string file = theta_quotes;
  for (const std::string time : {"2023-03-15T10:00:01.5", "2023-03-15T10:00:59.000000001",
                                 "2023-03-15T10:01:02", "2023-03-15T14:01:03Z", "2023-03-15T14:01:04",
                                 "2023-03-15T14:01:60", "2023-03-15T14:01:05-05:00", "2023-03-16T14:01:06"})
    file += "XYZ,2026-01-16,50,CALL," + time + ",1,5,1.15,50,1,5,1.18,50\n";
  const Merged merged = merge_files({file});
  Lines times;
  for (const Event& event : merged.events)
    times.push_back(format_time_of_day(eastern_time_of_day(event.time)));
  CHECK(times == Lines{"10:00:01.500", "10:00:59.000000001", "10:01:02", "10:01:03", "14:01:04", "15:01:05",
                       "14:01:06"});
  CHECK_THAT(merged.warnings, contains("line 7: timestamp"));
}

TEST_CASE("a cell is trimmed and unquoted wherever it falls in a long row") {
  const std::string line_end = GENERATE("\n", "\r\n", "\r");
  std::string file = "note," + polygon_trades;
  for (std::size_t length = 0; length < 130; ++length) {
    file += std::string(length, 'x') + ", O:XYZ260116C00050000,\"219\",0,301 ,1.2,1678888800000000000,10" +
            line_end;
  }
  const Merged merged = merge_files({file + ",O:XYZ260116C00050000,219,0,301,1.2,16788888000000:0000,10"});
  CHECK(tick_lines(merged) == Lines(130, "10:00:00 XYZ260116C00050000 BOX 1.20x10 'S'"));
  CHECK_THAT(merged.warnings, contains("line 132: sip_timestamp"));
}

TEST_CASE("sequence numbers order the rows of one time") {
  const Merged merged =
      merge_files({polygon_quotes + "O:XYZ260116C00050000,302,1.19,50,303,1.15,100,8,1678888800000000000\n"
                                    "O:XYZ260116C00050000,302,1.18,50,303,1.15,100,7,1678888800000000000\n",
                   "root,expiration,strike,right,ms_of_day,sequence,condition,size,exchange,price,date\n"
                   "XYZ,20260116,47500,C,36001000,-2147483648,95,2,9,1.20,20230315\n"
                   "XYZ,20260116,47500,C,36001000,2147483647,95,1,9,1.20,20230315\n"});
  CHECK(tick_lines(merged) == Lines{"10:00:00 XYZ260116C00050000 NBBO 1.15x100@EMERALD 1.18x50@CBOE",
                                    "10:00:00 XYZ260116C00050000 NBBO 1.15x100@EMERALD 1.19x50@CBOE",
                                    "10:00:01 XYZ260116C00047500 PHLX 1.20x1 'S'",
                                    "10:00:01 XYZ260116C00047500 PHLX 1.20x2 'S'"});
}

TEST_CASE(
    "a print that two of a vendor's files hold is replayed once, and equal prints in one file are not") {
  const std::string print = "O:XYZ260116C00050000,219,0,301,1.2,1678888800000000000,10\n";
  const Merged merged = merge_files({polygon_trades + print + print, polygon_trades + print + print + print});
  CHECK(merged.bodies<Trade>().size() == 3);
  CHECK_THAT(merged.warnings, contains("line 2: this print is also in"));
}

TEST_CASE("a print with a mark that is not understood is kept, and has no type") {
  const auto [file, warning] = GENERATE(table<std::string, std::string>({
      {polygon_trades + "O:XYZ260116C00050000,219,1,301,1.2,1678888800000000000,10\n",
       "the correction '1' is not known"},
      {cboe_trades + "XYZ,2023-03-15 10:00:01.000,9,XYZ,2026-01-16,50,C,5,10,1.2,95,3,0,1.18,50,50,0\n",
       "the cancel mark '3' is not known"},
  }));
  const Merged merged = merge_files({file});
  CHECK(merged.bodies<Trade>().at(0).condition == '?');
  CHECK_THAT(merged.warnings, contains(warning));
}

TEST_CASE("Cboe DataShop names an index option's underlying") {
  const Merged merged = merge_files(
      {cboe_trades + "^spx,2023-03-15 10:00:00.000,9,SPXW,2023-04-21,4000,P,5,10,1.2,18,0,1.1,1.2,0,0,0\n"});
  CHECK(tick_lines(merged).at(0) == "10:00:00 SPXW230421P04000000 on SPX");
}

TEST_CASE("a cell with two readings is refused") {
  const auto [file, cause] = GENERATE(table<std::string, std::string>({
      {"root,expiration,strike,right,ms_of_day,condition,size,exchange,price,date\n"
       "XYZ,20260116,808.0,C,36000123,95,10,9,1.20,20230315\n",
       "strike: '808.0' may be dollars"},
      {"ts_recv,ts_event,rtype,publisher_id,instrument_id,action,price,size,symbol\n"
       "2023-03-15T14:00:00Z,2023-03-15 14:00:00,0,21,7,T,1.2,10,XYZ   260116C00050000\n",
       "has no time zone"},
      {cboe_trades +
           "XYZ,2023-03-15 10:00:01.000,9,XYZ,2026-01-16,50,C,5,10,1.2,95,0,0,1.18,50,50,0,5,7,1.15,8,1.2\n",
       "0 is fewer than the row has quotes for"},
  }));
  const Merged merged =
      merge_files({file, polygon_trades + "O:XYZ260116C00050000,219,0,301,1.2,1678888800000000000,10\n"});
  CHECK(merged.events.size() == 1);
  CHECK_THAT(merged.warnings, contains(cause));
}

TEST_CASE("DBN records in every version") {
  const std::string print = "10:00:00 XYZ260116C00050000 BOX 1.20x10 '?'";
  const std::string best = " XYZ260116C00050000 NBBO 1.15x100@EMERALD 1.18x50@CBOE";
  const auto [schema, records, lines] = GENERATE_COPY(table<std::string, std::string, Lines>({
      {"0400",
       "0c00 1500" + dbn_body("54") + "0c00 3d00" + dbn_body("54", next_day, next_day),
       {print, "10:00:00 XYZ260116P00055000 SPHR 1.20x10 '?'"}},
      {"0100", "1401 1500" + dbn_body("41") + dbn_book, {"10:00:00 XYZ260116C00050000 BOX 1.15x100 1.18x50"}},
      {"0100",
       "1401 1e00" + dbn_body("41") + dbn_book,
       {"10:00:00 XYZ260116C00050000 NBBO 1.15x100 1.18x50"}},
      {"0300",
       "1401 1500" + dbn_body("54") + dbn_book,
       {"10:00:00 XYZ260116C00050000 BOX 1.15x100 1.18x50 sampled", print}},
      {"0e00", "16b1 1e00" + dbn_body("41") + dbn_book + at_ten, {"10:00:00" + best}},
      {"1100", "14c2 1500" + dbn_body("54") + dbn_book, {"10:00:00" + best + " sampled", print}},
      {"1000", "14c1 1e00" + dbn_body("54") + dbn_book, {"10:00:01" + best + " sampled"}},
  }));
  const Merged merged = merge_files({dbn_start(GENERATE(1, 2, 3), schema) + from_hex(records)});
  CHECK(tick_lines(merged) == lines);
  CHECK(merged.warnings.empty());
}

TEST_CASE("DBN definitions name the ids of other files, whichever comes first") {
  const auto [version, head, symbol_at, underlying_at, length] =
      GENERATE(table<int, std::string, std::size_t, std::size_t, std::size_t>(
          {{1, "5a13", 200, 300, 360}, {2, "6413", 200, 349, 400}, {3, "8213", 238, 391, 520}}));
  const std::string definition = padded(
      padded(padded(from_hex(head + "1e00 09000000" + at_ten + at_ten), symbol_at) + "SPXW  230421P04000000",
             underlying_at) +
          "SPX",
      length);
  const Merged merged =
      merge_files({dbn_start(version, "0400") + from_hex("0c00 1600 09" + dbn_body("54").substr(2)),
                   dbn_start(version, "0900") + definition});
  CHECK(tick_lines(merged) ==
        Lines{"10:00:00 SPXW230421P04000000 on SPX", "10:00:00 SPXW230421P04000000 CBOE 1.20x10 '?'"});
}

TEST_CASE("a damaged DBN file gives what came before the damage, and says where that is") {
  const std::string trade = "0c00 1500" + dbn_body("54");
  const auto [rest, warning, events] = GENERATE_COPY(table<std::string, std::string, std::size_t>({
      {"0c00 1500 07", "record 2: the file is cut off", 1},
      {"00" + trade, "record 2: the record's length is impossible", 1},
      {"0c01 1500" + dbn_body("54") + trade, "record 2: a record of its type cannot be 48 bytes long", 2},
      {"1400 1500" + dbn_body("54") + dbn_book + trade,
       "record 2: a record of its type cannot be 80 bytes long", 2},
      {"0c00 1500 08" + dbn_body("54").substr(2) + trade,
       "record 2: instrument id 8 has no option's symbol on 2023-03-15", 2},
  }));
  const Merged merged = merge_files({dbn_start(3, "0400") + from_hex(trade + rest)});
  CHECK_THAT(merged.warnings, contains(warning));
  CHECK(merged.events.size() == events);
  CHECK(merged.damaged());
}

TEST_CASE("Databento's CSV, with prices and times as numbers or spelled out") {
  const std::string row = GENERATE(
      "1678888801000000000,1678888800000000000,177,21,7,T,N,1200000000,10,0,0,9223372036854775807,1180000000,"
      "0,50,0,22",
      "2023-03-15T14:00:01.000000000Z,2023-03-15T14:00:00.000000000Z,177,21,7,T,N,1.200000000,10,0,0,,1."
      "180000000,0,50,0,22");
  const Merged merged = merge_files(
      {"ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,price,size,flags,ts_in_delta,"
       "bid_px_00,ask_px_00,bid_sz_00,ask_sz_00,bid_pb_00,ask_pb_00,symbol\n" +
       row + ",XYZ   260116C00050000\n"});
  CHECK(tick_lines(merged) == Lines{"10:00:00 XYZ260116C00050000 NBBO 0.00x0 1.18x50@CBOE sampled",
                                    "10:00:00 XYZ260116C00050000 BOX 1.20x10 '?'"});
}

TEST_CASE("a bad row of a vendor's file is named, and the others are read") {
  const auto [row, cause] = GENERATE(table<std::string, std::string>({
      {"O:XYZ260116C00050000,219,0,301,1.2,1.67889E+18,10", "sip_timestamp: '1.67889E+18' is not a date"},
      {"O:XYZ260116C00050000,219,0,301,,1678888800000000000,10", "price: missing"},
      {"O:XYZ260116C00050000,219,0,301,-1.2,1678888800000000000,10", "the price -1.20 is not between"},
      {"O:XYZ260116C00050000,219,0,301,1.23456,1678888800000000000,10",
       "price: '1.23456' has more than four decimals"},
      {"O:XYZ260116C00050000,219,0,301,1.2,1678888800000000000,1.5", "size: '1.5' is not a whole number"},
      {"O:XYZ260230C00050000,219,0,301,1.2,1678888800000000000,10", "ticker: 2026-02-30 is not a date"},
      {"XYZ,219,0,301,1.2,1678888800000000000,10", "ticker: 'XYZ' is not an option's symbol"},
      {"O:XYZ260116C00050000,219,0,301,1.2,1678888800000000000", "the row has 6 of 7 cells"},
      {"O:XYZ260116C00050000,219,0,301,1,2,1678888800000000000,10", "the row has 8 cells and the header 7"},
  }));
  const Merged merged = merge_files({polygon_trades + row + "\n" + polygon_trades +
                                     "O:XYZ260116C00050000,219,0,301,1.2,1678888800000000000,10"});
  CHECK_THAT(merged.warnings, contains("line 2: " + cause));
  CHECK(merged.counts() == "1 0 0 1");
  CHECK(merged.skipped("repeated_header") == 1);
}

TEST_CASE("a vendor's file that is not supported is named as such") {
  const auto [file, cause] = GENERATE(table<std::string, std::string>({
      {"ticker,volume,open,close,high,low,window_start,transactions\n",
       "Polygon's aggregates are not supported"},
      {"ticker,conditions,exchange,id,price,sip_timestamp,size,tape\n",
       "Polygon's stock files are not supported"},
      {"ticker,exchange,price,sip_timestamp,size\n", "Polygon trades CSV with no column called conditions"},
      {"symbol,expiration,strike,right,timestamp,open,high,low,close,volume\n", "ThetaData's bars"},
      {"ms_of_day,sequence,condition,size,exchange,price,date\n",
       "a ThetaData file that names no option series"},
      {"underlying_symbol,quote_datetime,root,expiration,strike,option_type,open,bid,ask\n",
       "Cboe DataShop's interval"},
      {"ts_event,rtype,publisher_id,instrument_id,open,high,low,close,volume\n",
       "this Databento schema is not supported"},
      {dbn_start(3, "0800"), "Databento's schema ohlcv-1d is not supported"},
      {dbn_start(3, "0400", "GLBX.MDP3"), "Databento's dataset 'GLBX.MDP3' is not supported"},
      {dbn_start(4, "0400"), "DBN version 4 is not supported"},
      {polygon_trades + polygon_quotes, "line 2: the columns change here"},
  }));
  CHECK_THROWS_WITH(merge_files({file}), contains(cause));
}

TEST_CASE("a large file comes out in order of time and then of line, whatever order it is in") {
  constexpr std::int64_t rows = 6000;
  const auto [order, microsecond_of] =
      GENERATE(table<std::string, std::function<std::int64_t(std::int64_t)>>({
          {"time", [](std::int64_t row) { return row / 3; }},
          {"receipt", [](std::int64_t row) { return row + row * 7919 % 1500; }},
          {"symbol", [](std::int64_t row) { return row % 1000; }},
      }));
  CAPTURE(order);
  std::string file = polygon_quotes;
  std::vector<std::pair<std::int64_t, Quantity>> expected;
  for (std::int64_t row = 1; row <= rows; ++row) {
    const std::int64_t time = 1'678'888'800'000'000'000 + 1000 * microsecond_of(row);
    file += fmt::format("O:XYZ260116C00050000,302,1.18,50,303,1.15,{},1,{}\n", row, time);
    expected.emplace_back(time, row);
  }
  std::ranges::sort(expected);
  std::vector<std::pair<std::int64_t, Quantity>> found;
  for (const Event& event : merge_files({file}).events)
    found.emplace_back(epoch_ns(event.time), std::get<Nbbo>(event.body).sides.bid->size);
  CHECK((found == expected));
}

TEST_CASE("Real vendors' files are read whole, and read back from their decoding", "[reference]") {
  const auto [file, records, first] = GENERATE(table<std::string, std::uint64_t, std::string>({
      {"theta-spy-2024-06-14.csv", 98, "09:55:03.122 SPY240621C00500000 ISE 41.71x10 'f'"},
      {"cboe-vix-2016-06-01.csv", 2295, "13:57:58.175 VIX160608C00012500 CBOE 2.15x269 2.60x2420 sampled"},
      {"dbn-v3-trades.dbn.zst", 4, "09:30:00.817657088 AAPL250221C00250000 EMERALD 0.24x1 '?'"},
      {"dbn-v3-cbbo-1s.dbn.zst", 4, "09:30:02 AAPL250221C00250000 NBBO 0.18x5@MEMX 0.21x51@SPHR sampled"},
      {"dbn-v3-definition.dbn.zst", 1, "06:30:08.943854625 AAPL250221C00250000 on AAPL"},
  }));
  const auto path = reference_data("real/" + file);
  if (!path) return;
  const Merged merged = merge_paths({*path});
  CHECK(merged.accounts.inputs.at(0).used == records);
  CHECK(merged.warnings.empty());
  CHECK(std::ranges::count(tick_lines(merged), first) == 1);

  Ledger ledger;
  ledger.add_input(file);
  ledger.channel(Feed::events, "events");
  std::ostringstream text;
  EventWriter writer(text, EventFormat::csv, ledger);
  for (Event event : merged.events) writer.on_event(std::move(event));
  CHECK(tick_lines(merge_files({text.str()})) == tick_lines(merged));
}

}  // namespace tapewatch::test::vendor_files
