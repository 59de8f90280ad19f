#include "tests/decoders/text/saved_text.hpp"
#include "tests/decoders/text/text_replay.hpp"

namespace tapewatch::test::event_files {
namespace {

using namespace std::chrono_literals;

constexpr Timestamp ten_o_clock = Date(2023y / 3 / 15) + 14h;

/// One JSON row at ten o'clock.
std::string row_of(const std::string& fields) { return R"({"time":"2023-03-15T10:00:00",)" + fields + "}\n"; }

std::string option_row(const std::string& type, const std::string& fields) {
  return row_of(R"("type":")" + type + R"(","instrument":"XYZ230421C00050000",)" + fields);
}

std::string cancel_at(const std::string& second, const std::string& id) {
  return "2023-03-15T10:00:" + second + ",cancel," + id + ",BD1\n";
}

std::string cancels(const std::string& rows) { return "time,type,id,member\n" + rows; }

TEST_CASE("an order is the same however its file was saved") {
  const std::string latin1 =
      "time,type,id,member,instrument,side,size,price,flags\n"
      "2023-03-15T10:00:00,order,1,Ren\xe9,XYZ230421C00050000,buy,1000,1.20,iso post_only\n";
  const std::string content = GENERATE_COPY(
      as<std::string>(), latin1, utf16_le(latin1), utf16_be(latin1), "\xff\xfe" + utf16_le(latin1),
      "\xfe\xff" + utf16_be(latin1),
      "\ufeffsep=;\r\nOrders \"final\r\n\r\n TIME "
      ";Type;ID;Member;Note;Instrument;Side;Size;Price;Flags;\r\n;;;\r\n"
      "15.03.2023 10:00;ORDER;1; Ren\u00e9\u00a0;\"a;\r\n\"\"b\";xyz   230421c00050000;B;1 "
      "000;1,2;ISO\u00a0Post-Only;\r\n\x1a",
      "time\ttype\tid\tmember\tinstrument\tside\tsize\tprice\tflags\ttif\torigin\r# note\r"
      "3/15/2023 10:00 AM\torder\t1\tRen\u00e9\tXYZ230421C00050000\tBuy\t1000.0\t$1.20\tiso|post_only\tNULL",
      R"({"Time":"2023-03-15T14:00:00Z","type":"order","id":1,"member":"Ren\u00e9","instrument":"XYZ230421C00050000",)"
      R"("side":"buy","size":"1000","price":12e-1,"flags":["iso","post_only"],"tif":null,"more":{"id":[2]}})",
      "[\n  {\n    \"time\": 1678888800000, \"type\": \"order\", \"id\": \"1\", \"member\": \"Ren\xe9\",\n"
      R"("instrument":"XYZ230421C00050000","side":"buy","size":1000,"price":1.2000000000000002,"flags":"iso post_only")"
      "\n  }\n]\n");
  CAPTURE(content);
  const TextReplay replay(content);
  CHECK((replay.only<Order>() ==
         Order{.id = "1",
               .member = "Ren\u00e9",
               .instrument = OptionSymbol("XYZ", 2023y / 4 / 21, Right::call, 5000_cents),
               .size = 1000,
               .price = 120_cents,
               .flags = {OrderFlag::iso, OrderFlag::post_only}}));
  CHECK(replay.events[0].time == ten_o_clock);
  CHECK_FALSE(replay.ledger.input(0).damaged);
}

TEST_CASE("a quote's absent and zero sides") {
  const Level offer{5_cents, 2};
  const auto [fields, sides] = GENERATE_COPY(table<std::string, Bbo>({
      {R"("bid":0,"bid_size":0,"ask":0.05,"ask_size":2)", {Level{}, offer}},
      {R"("bid_size":3,"ask":0.05,"ask_size":2)", {std::nullopt, offer}},
      {R"("bid":0.05,"bid_size":2,"ask":0,"ask_size":9)", {offer, std::nullopt}},
      {R"("bid":0,"bid_size":1,"ask":0,"ask_size":1)", {}},
  }));
  CAPTURE(fields);
  CHECK((TextReplay(option_row("quote", R"("venue":"CBOE",)" + fields)).only<Quote>().sides == sides));
}

TEST_CASE("what a row leaves unsaid") {
  CHECK((
      TextReplay(option_row("mm_quote", R"("member":"MM1","bid":1,"bid_size":2)")).only<MakerQuote>().sides ==
      Bbo{Level{100_cents, 2}, Level{}}));
  CHECK((TextReplay(row_of(R"("type":"status","underlying":"xyz")")).only<Status>() ==
         Status{"XYZ", std::nullopt, false}));
  CHECK(TextReplay(option_row("trade", R"("venue":"CBOE","price":1,"size":1,"condition":"A")"))
            .only<Trade>()
            .action == TradeAction::cancel);
}

TEST_CASE("a bad row is named by line and column, and the next is read") {
  const auto [row, cause] = GENERATE(table<std::string, std::string>({
      {row_of(R"("type":"qoute")"), "type: 'qoute' is not one of series,"},
      {row_of(R"("id":"1")"), "type: missing"},
      {"{\"type\":\"cancel\"}\n", "time: missing"},
      {option_row("quote", R"("bid":1,"bid_size":1)"), "venue: missing"},
      {option_row("quote", R"("venue":"CBOE","bid":1)"), "bid_size: missing"},
      {option_row("quote", R"("venue":"CBOE","bid":-1,"bid_size":1)"), "bid: -1.00 is negative"},
      {option_row("quote", R"("venue":"CBOE","ask":430000,"ask_size":1)"),
       "ask: above an option quote's limit"},
      {option_row("quote", R"("venue":"CBOE","ask":1,"ask_size":16777216)"), "ask_size: above"},
      {option_row("trade", R"("price":1,"size":1)"), "venue: missing"},
      {option_row("trade", R"("venue":"CBOE","price":1,"size":-1)"), "size: '-1' is not between 0 and"},
      {option_row("trade", R"("venue":"CBOE","price":1.00001,"size":1)"),
       "price: '1.00001' has more than four"},
      {option_row("trade", R"("venue":"CBOE","price":1,"size":1,"condition":"ISO")"),
       "condition: 'ISO' is not one"},
      {option_row("order", R"("id":1,"member":"A","size":1)"), "side: missing"},
      {option_row("order", R"("id":1,"member":"A","side":"buy","size":1,"flags":"aon")"),
       "flags: 'aon' is not"},
      {option_row("mm_quote", R"("member":"A","updates":"bid","ask":1,"ask_size":1)"), "ask: given in a row"},
      {option_row("trade", R"("venue":6,"price":1,"size":1)"), "venue: '6' is not a venue"},
      {option_row("trade", R"("venue":"NBBO","price":1,"size":1)"), "venue: 'NBBO' is not a venue"},
      {option_row("trade", R"("venue":"C","price":1,"size":1,"condition":0)"), "condition: '0' is a number"},
      {option_row("nbbo", R"("ask":1,"ask_venue":5)"), "ask_venue: '5' is not a venue"},
      {option_row("route", R"("id":1,"member":"A","side":"buy","size":1)"), "venue: missing"},
      {option_row("mm_quote", R"("member":"A","flags":"post")"), "flags: 'post' is not post_only"},
      {row_of(R"("type":"report","id":1,"state":"fill","size":1)"), "price: missing from a fill"},
      {row_of(R"("type":"series","instrument":"XYZ")"), "instrument: 'XYZ' is not an OSI symbol"},
      {row_of(R"("type":"replace","id":1,"price":"NaN")"), "price: 'NaN' is not a price"},
      {R"({"time":"1970-01-01T00:00:00Z"})"
       "\n",
       "time: '1970-01-01T00:00:00Z' is not between"},
      {row_of(R"("type":"status","state":"open")"), "underlying: missing"},
      {row_of(R"("type":"cancel","id":1,"ID":2)"), "id: given twice"},
      {row_of(R"("type":"cancel","id":[1])"), "id: not a single value"},
      {row_of(R"("type":cancel)"), "invalid JSON"},
      {"{\"time\":\"2023-03-15T10:00:00\",\n", "the JSON object is cut off"},
      {"oops\n", "'oops' is not a JSON object"},
      {row_of(R"("id":")" + std::string(5 << 20, 'x') + "\""),
       "the line is longer than the limit of 1,048,576"},
  }));
  const TextReplay replay(row_of(R"("type":"cancel","id":"a")") + row +
                          row_of(R"("type":"cancel","id":"b")"));
  CHECK_THAT(replay.warnings, contains("in, line 2: " + cause));
  REQUIRE(replay.ids() == "ab");
  CHECK(replay.events[1].source.record == 3);
  CHECK(replay.ledger.input(0).damaged);
  const ChannelCounts counts = replay.ledger.accounts(2023y / 3 / 15, 2023y / 3 / 15).channels.at(0).counts;
  CHECK((counts.messages == 2 && counts.malformed == 1));
}

TEST_CASE("a broken CSV row costs only its own line") {
  const auto [row, cause] = GENERATE(table<std::string, std::string>({
      {cancel_at("00", "\"x"), "a quoted cell has no closing quote"},
      {cancel_at("00", "\"x\"y"), "a quoted cell does not end"},
      {cancel_at("00", "1,5"), "the row has 5 cells and the header 4"},
      {cancel_at("61", "x"), "time: '2023-03-15T10:00:61' is not"},
      {"#VALUE!,cancel,x,BD1\n", "time: '#VALUE!' is not"},
      {cancel_at("00", std::string(5 << 20, 'x')), "the line is longer than the limit"},
  }));
  const TextReplay replay(cancels(row + cancel_at("00", "a")));
  CHECK_THAT(replay.warnings, contains("in, line 2: " + cause));
  CHECK(replay.only<Cancel>().id == "a");
  CHECK(replay.events[0].source.record == 3);
}

TEST_CASE("a short last row is cut off only in a file of full rows") {
  const std::string short_row = "2023-03-15T10:00:00,cancel,b";
  CHECK(TextReplay(cancels(short_row + "\n" + short_row)).ids() == "bb");
  const TextReplay cut(cancels(cancel_at("00", "a") + short_row));
  CHECK(cut.ids() == "a");
  CHECK_THAT(cut.warnings, contains("line 3: the file is cut off"));
}

TEST_CASE("files joined end to end may change their columns") {
  const TextReplay replay(cancels(cancel_at("00", "a")) +
                          "\ufeffid,type,time\nb,cancel,2023-03-15T10:00:00\n");
  CHECK(replay.ids() == "ab");
  CHECK(replay.ledger.input(0).records == 2);
}

TEST_CASE("rows of all inputs come in time order, and ties as they were read") {
  const TextReplay replay({cancels(cancel_at("03", "e") + cancel_at("01", "a") + cancel_at("01", "b")),
                           cancels(cancel_at("02", "d") + cancel_at("01", "c"))},
                          -1s);
  REQUIRE(replay.ids() == "abcde");
  CHECK(replay.events[0].time == ten_o_clock);
}

TEST_CASE("a long UTF-16 file loses nothing where the window moves") {
  std::string rows;
  const std::string padding(997, ' ');
  for (int i = 0; i < 6000; ++i) rows += "2023-03-15T10:00:00,cancel,\xe9" + padding + "\r\n";
  const TextReplay replay(utf16_le(cancels(rows)));
  REQUIRE(replay.events.size() == 6000);
  CHECK(replay.events.back().source.record == 6001);
  CHECK(replay.warnings.empty());
}

TEST_CASE("a gap row is listed as a gap") {
  const TextReplay replay(row_of(R"("type":"gap","feed":"opra","channel":"1","first_sequence":8,"missing":3,)"
                                 R"("since":"2023-03-15T09:59:59")"));
  const Accounts accounts = replay.ledger.accounts();
  REQUIRE(accounts.gaps.size() == 1);
  CHECK(accounts.gaps[0].channel == "opra 1");
  CHECK(accounts.gaps[0].first_sequence == 8);
  CHECK(accounts.gaps[0].since == ten_o_clock - 1s);
  CHECK(accounts.channels.at(0).counts.missing == 3);
}

TEST_CASE("other text is not taken for events") {
  const TextReplay replay(GENERATE(as<std::string>(), "", "member,group\nBD1,North\n", "{\"a\":1}\n",
                                   "A message starts with 8=FIX.4.2\n", std::string(100, '\0')));
  CHECK_FALSE(replay.recognised);
  CHECK(replay.ledger.input(0).records == 0);
}

TEST_CASE("a faulty header is named") {
  CHECK_THAT(TextReplay("when,type,instrument\n").warnings, contains("needs a column called time"));
  CHECK_THROWS_WITH(TextReplay("time,type,price,Price\n"),
                    contains("line 1: the header has two columns called price"));
}

TEST_CASE("a cross's allocations are read whole, or refused") {
  const std::string start =
      "time,type,mechanism,id,member,instrument,side,size,contra_allocations\n"
      "2023-03-15T10:00:00,cross,prime,1,BD1,XYZ230421C00050000,buy,100,";
  CHECK(TextReplay(start + "60 firm BD1; 40 market_maker A%3BB C\n").only<Cross>().contra_allocations ==
        std::vector<CrossAllocation>{{60, Origin::firm, "BD1"}, {40, Origin::market_maker, "A;B C"}});
  CHECK_THAT(TextReplay(start + "60 firm BD1\n").warnings, contains("add up to 60, and the size is 100"));
  CHECK_THAT(TextReplay(start + "100 BD1\n").warnings, contains("is not a size, an origin and a member"));
}

TEST_CASE("a replace that goes to market has no price") {
  const std::string start = "time,type,id,flags,price\n2023-03-15T10:00:00,replace,1,market,";
  CHECK(TextReplay(start + "\n").only<Replace>().to_market);
  CHECK_THAT(TextReplay(start + "1.20\n").warnings, contains("flagged market has none"));
}

}  // namespace
}  // namespace tapewatch::test::event_files
