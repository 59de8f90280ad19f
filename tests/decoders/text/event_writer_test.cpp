#include "decoders/text/event_writer.hpp"

#include <set>
#include <sstream>

#include "decoders/text/columns.hpp"
#include "decoders/text/layouts.hpp"
#include "model/text.hpp"
#include "tests/decoders/text/text_replay.hpp"
#include "tests/support/files.hpp"

namespace tapewatch::test::event_writing {
namespace {

using namespace std::chrono_literals;

constexpr Timestamp ten_o_clock = Date(2023y / 3 / 15) + 14h;

OptionSymbol call() { return {"XYZ", 2023y / 4 / 21, Right::call, 5000_cents}; }
Strategy buy_write() { return {{{Stock{"BRK.B"}, Side::buy, 100}, {call(), Side::sell, 1}}}; }

std::string written(const std::vector<EventBody>& bodies, EventFormat format,
                    Session session = Session::regular) {
  Ledger ledger;
  const InputId input = ledger.add_input("day.pcap");
  const ChannelId channel = ledger.channel(Feed::tom, "1.2.3.4:5");
  std::ostringstream out;
  EventWriter writer(out, format, ledger);
  for (const EventBody& body : bodies)
    writer.on_event({ten_o_clock + 1ns, {input, 7}, Feed::tom, channel, session, body});
  return out.str();
}

std::vector<EventBody> one_of_everything() {
  const Order order{"1",
                    "BD1",
                    Origin::priority_customer,
                    buy_write(),
                    Side::sell,
                    10,
                    -5_cents,
                    TimeInForce::aoc,
                    {OrderFlag::iso, OrderFlag::no_leg},
                    StockMark::short_exempt,
                    "501",
                    "007"};
  const Level level{115_cents, 20, 5};
  return {
      SeriesDefinition{call()},
      SeriesDefinition{call(), ProductId{0xffff'ffff}, "XYZ", ExerciseStyle::european, 16h + 15min,
                       Increment::nickel_then_dime, 50_cents},
      StrategyDefinition{StrategyId{9}, buy_write(), "XYZ"},
      Quote{call(), Venue::cboe, {level, Level{120_cents, 30, 1}}, 'B'},
      Quote{call(), Venue{'='}, {Level{}, level}, '-'},
      Quote{ProductId{7}, Venue::miax, {Level{0_cents, 5}, std::nullopt}},
      Quote{call(), Venue::cboe, {}},
      Quote{StrategyId{9}, Venue::miax, {Level{-5_cents, 1}, Level{0_cents, 1}}},
      Quote{Stock{"XYZ"}, std::nullopt, {std::nullopt, level}},
      Trade{call(), Venue::cboe, Price::from_units(10'050), 1000, 'a', "71"},
      Trade{call(), Venue::cboe, 1_cents, 1, 'A', "71", TradeAction::cancel},
      Trade{call(), Venue::cboe, 1_cents, 1, 'A', "71", TradeAction::trade},
      Trade{buy_write(), Venue::miax, -32'767_cents, 1, ' ', "72", TradeAction::correction, "71"},
      Status{"XYZ", TradingState::halted, true, 100_cents, 200_cents},
      Status{"XYZ", std::nullopt, false},
      Status{"XYZ", TradingState::open},
      Gap{0xffff'ffff'ffff'fff0, 3, ten_o_clock - 1s},
      Bulletin{"open_interest", call(), "12"},
      Bulletin{},
      order,
      Order{.id = "2", .member = "BD1", .instrument = call()},
      Cross{order, CrossMechanism::qcc, "91", "BD2", Origin::firm, 0_cents},
      MakerQuote{"MM1", call(), {level, Level{}}, true},
      MakerQuote{"MM1", call(), {level, std::nullopt}},
      MakerQuote{"MM1", call(), {std::nullopt, Level{120_cents, 0}}},
      MakerQuote{"MM1", call()},
      Cancel{"1", "BD1"},
      Replace{"1", "BD1", "2", 0_cents, 0},
      Replace{"1"},
      MassCancel{"MM1", MassCancelScope::complex_quotes, "XYZ"},
      AuctionNotice{buy_write(), Mechanism::clep, "502", Side::sell, 210_cents, 4, 6, "BD1"},
      Report{"1", "BD1", ReportState::fill, 210_cents, 10, "72", "502", call(), Side::sell, true, "done"},
      Report{.state = ReportState::fill_cancelled},
      BookOrder{"88", call(), Side::sell, 120_cents, 10, 4, Origin::firm, "BD1"},
      BookOrderClosed{"88"},
      Quote{call(), Venue::cboe, {level, level}, ' ', true},
      Nbbo{call(), {level, Level{120_cents, 30}}, {Venue::cboe, Venue::unknown}},
      Nbbo{call(), {Level{}, Level{120_cents, 0}}, {}, true},
      Nbbo{call()},
      Route{order, Venue::cboe},
  };
}

TEST_CASE("every type of event reads back equal") {
  const EventFormat format = GENERATE(EventFormat::jsonl, EventFormat::csv);
  const Session session = GENERATE(Session::regular, Session::test, Session::overnight);
  const std::vector<EventBody> bodies = one_of_everything();
  const TextReplay replay(written(bodies, format, session));
  REQUIRE(replay.warnings.empty());
  REQUIRE(replay.events.size() == bodies.size());

  std::set<std::size_t> types;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    CAPTURE(written({bodies[i]}, EventFormat::jsonl));
    const Event& event = replay.events[i];
    CHECK((event.body == bodies[i]));
    CHECK((event.time == ten_o_clock + 1ns && event.feed == Feed::tom && event.session == session));
    CHECK(replay.ledger.name_of(event.channel) == "tom 1.2.3.4:5");
    types.insert(event.body.index());
  }
  CHECK(types.size() == std::variant_size_v<EventBody>);
}

TEST_CASE("JSON has exact numbers and leaves out what is absent") {
  CHECK(written({Trade{call(), Venue::emerald, 61_cents, 239}}, EventFormat::jsonl, Session::test) ==
        R"({"time":"2023-03-15T10:00:00.000000001-04:00","type":"trade","instrument":"XYZ230421C00050000",)"
        R"("venue":"EMERALD","price":0.61,"size":239,"feed":"tom","channel":"1.2.3.4:5","session":"test",)"
        R"("test":true,"file":"day.pcap","record":7})"
        "\n");
}

TEST_CASE("hostile text is harmless when written, and reads back unchanged") {
  const EventFormat format = GENERATE(EventFormat::jsonl, EventFormat::csv);
  const std::string hostile =
      GENERATE(as<std::string>(), "=1+1", "'=1+1", "'", "\t=1", "a,\"b\";c", "\x1b[2J", "a\r\nb", "\xff\xc3",
               " a ", "\u00a0a\u00a0", "a\xe2\x80\xaez\xe2\x80\xac", "\xc2\x9b", R"(\x1b)", R"(\x5cx1b)",
               "\\\x1b", R"(C:\x41)", "\u00e9", "NULL", "8=FIX.4.2|9=5|", std::string("a\0b", 3));
  CAPTURE(printable(hostile));
  const std::string file = written({Cancel{hostile, "BD1"}}, format);
  CHECK(TextReplay(file).only<Cancel>().id == hostile);
  std::istringstream lines(file);
  for (std::string line; std::getline(lines, line);) CHECK(line == printable(line));
}

TEST_CASE("a CSV cell is never a formula, and a negative price stays a number") {
  const std::string file = written({Replace{"=1", "@a;=1", "-1", -5_cents}}, EventFormat::csv);
  CHECK_THAT(file, contains(",'=1,\"'@a;=1\","));
  CHECK_THAT(file, contains(",'-1,"));
  CHECK_THAT(file, contains(",-0.05,"));
}

TEST_CASE("an event that is written again keeps its channel") {
  const TextReplay replay(written({Cancel{"1"}}, EventFormat::csv));
  std::ostringstream out;
  EventWriter(out, EventFormat::jsonl, replay.ledger).on_event(Event(replay.events.at(0)));
  CHECK_THAT(out.str(), contains(R"("feed":"tom","channel":"1.2.3.4:5","file":"in","record":2)"));
}

TEST_CASE("the manual lists every type and field") {
  const std::string manual = read_file("docs/event-files.md");
  const auto check_listed = [&](const auto& words) {
    for (const std::string_view word : words) {
      CAPTURE(word);
      CHECK(manual.find("`" + std::string(word) + "`") != std::string::npos);
    }
  };
  check_listed(text::type_names);
  check_listed(text::column_names);
}

}  // namespace
}  // namespace tapewatch::test::event_writing
