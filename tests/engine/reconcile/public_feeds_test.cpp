#include "tests/engine/reconcile/script.hpp"

namespace tapewatch::reconcile_test {

TEST_CASE("A print on two feeds is one, and identical prints on one feed are two") {
  Script day;
  day.at(0, Feed::opra).print("10 at 1.20", {.condition = 'S'});
  day.print("10 at 1.20", {.condition = 'S'});
  day.print("10 at 1.20", {.venue = Venue::cboe});
  day.at(1, Feed::tom).print("10 at 1.20", {.trade_id = "7"});
  day.at(51, Feed::tom).print("10 at 1.20", {.trade_id = "8"});
  day.finish();
  CHECK(day.prints() == Lines{"10 at 1.20 on opra tom", "10 at 1.20 on opra", "10 at 1.20 on tom"});
  const Trade first = day.all<Print>().front().trade;
  CHECK(first.trade_id == "7");
  CHECK(first.condition == 'S');
}

TEST_CASE("The cancel of a print is a print of its own, once") {
  Script day;
  day.at(0, Feed::opra).print("10 at 1.20");
  day.at(5, Feed::opra).print("10 at 1.20", {.condition = 'A'});
  day.at(6, Feed::tom).print("10 at 1.20", {.trade_id = "7", .action = TradeAction::cancel});
  day.finish();
  REQUIRE(day.prints() == Lines{"10 at 1.20 on opra", "10 at 1.20 on opra tom"});
  CHECK(day.all<Print>()[1].trade.action == TradeAction::cancel);
}

TEST_CASE("A print is linked to the fills that explain all of it") {
  const auto [fill_sizes, print_sizes, basis, by] = GENERATE(table<Lines, Lines, std::string, std::string>({
      {{"10"}, {"10"}, "observed", " by A/1"},
      {{"4", "6"}, {"10"}, "observed", " by A/1"},
      {{"10"}, {"4", "6"}, "observed", " by A/1"},
      {{"10"}, {"4"}, "modelled", " by A/1"},
      {{"10"}, {"50"}, "modelled", ""},
  }));
  const int time = GENERATE(-50, -1, 1, 50);
  CAPTURE(fill_sizes, print_sizes, time);
  Script day;
  Lines fills;
  Lines prints;
  const auto print_all = [&, &sizes = print_sizes, &names = by] {
    for (const std::string& size : sizes) {
      day.at(time, Feed::opra).print(size + " at 1.20");
      prints.push_back(size + " at 1.20 on opra");
      prints.back() += names;
    }
  };
  if (time < 0) print_all();
  day.at(0).accepts("A/1", "buy 10 at 1.20");
  for (const std::string& size : fill_sizes) {
    day.trades("A/1", "", size + " at 1.20");
    fills.push_back("A/1 " + size + " at 1.20 with nobody ");
    fills.back() += basis;
  }
  if (time > 0) print_all();
  day.finish();
  CHECK(day.fills() == fills);
  CHECK(day.prints() == prints);
  CHECK(day.differences().empty());
}

TEST_CASE("An order that the model filled in part against the published quote may have found more") {
  const auto [size, by] = GENERATE(table<std::string, std::string>({{"30", " by A/1"}, {"31", ""}}));
  Script day;
  day.accepts("A/1", "buy 30 at 1.20");
  day.trades("A/1", "", "10 at 1.20");
  day.at(1, Feed::opra).print(size + " at 1.20");
  day.finish();
  CHECK(day.prints() == Lines{size + " at 1.20 on opra" + by});
}

TEST_CASE("A fill takes the nearest print, unless a trade id says which") {
  Script day;
  day.at(-30, Feed::tom).print("10 at 1.20", {.trade_id = "6"});
  day.at(0).accepts("A/1", "buy 10 at 1.20");
  day.trades("A/1", "", "10 at 1.20");
  day.at(1, Feed::tom).print("10 at 1.20", {.trade_id = "7"});
  Lines prints{"10 at 1.20 on tom", "10 at 1.20 on tom by A/1"};
  if (GENERATE(false, true)) {
    day.at(2).report_fill("A/1", "10 at 1.20", {.trade_id = "6"});
    std::swap(prints[0], prints[1]);
  }
  day.finish();
  CHECK(day.prints() == prints);
}

TEST_CASE("A strategy's print is linked in either sign") {
  Script day;
  day.accepts("A/1", "buy 10 at 1.05", spread);
  day.accepts("B/2", "buy 10 at -1.05", reversed_spread);
  day.trades("A/1", "B/2", "10 at 1.05");
  day.at(1, Feed::ctom).print("10 at -1.05", {.condition = 'S'}, reversed_spread);
  day.finish();
  CHECK(day.fills() == Lines{"A/1 10 at 1.05 with B/2 observed", "B/2 10 at -1.05 with A/1 observed"});
  CHECK(day.prints() == Lines{"10 at -1.05 on ctom by A/1 B/2"});
}

TEST_CASE("A burst of identical prints is linked one for one") {
  constexpr int count = 3000;
  Script day;
  day.accepts("A/1", "buy 3000 at 1.20");
  for (int i = 0; i < count; ++i) day.trades("A/1", "", "1 at 1.20");
  for (int i = 0; i < count; ++i) day.at(1, Feed::tom).print("1 at 1.20", {.trade_id = std::to_string(i)});
  for (int i = 0; i < count; ++i) day.at(2, Feed::opra).print("1 at 1.20");
  for (int i = 0; i < count; ++i) day.at(3).report_fill("A/1", "1 at 1.20", {.trade_id = std::to_string(i)});
  day.finish();
  CHECK(day.prints() == Lines(count, "1 at 1.20 on tom opra by A/1"));
  CHECK(day.fills() == Lines(count, "A/1 1 at 1.20 with nobody observed"));
  CHECK(day.differences().empty());
}

TEST_CASE("The order feed is held against the model's book") {
  Script day;
  day.accepts("A/1", "buy 10 at 2.25", spread);
  day.collars("A/1", 210_cents);
  day.posts("A/1");
  BookOrder shown{"900", parse_instrument(reversed_spread), Side::sell, -210_cents, 10, 10};
  Lines differences;
  Lines corrections;
  Lines unlinked;
  SECTION("shown at its first collar") { day.at(1, Feed::mor).event(shown); }
  SECTION("shown at another collar") {
    shown.price = -215_cents;
    day.at(1, Feed::mor).event(shown);
    differences = {"price A/1: shown at 2.10 | shown at 2.15"};
  }
  SECTION("filled in part by an order that the inputs lack") {
    day.at(1, Feed::mor).event(shown);
    shown.remaining_size = 4;
    day.at(5000, Feed::mor).event(shown);
    differences = {"size A/1: 10 remaining | 4 remaining"};
    corrections = {"adopt A/1 6"};
  }
  SECTION("another member's order is counted once") {
    shown.member = "Z";
    day.at(1, Feed::mor).event(shown);
    day.at(5000, Feed::mor).event(shown);
    day.event(BookOrderClosed{"900"});
    unlinked = {"book_order_not_in_flow"};
  }
  day.finish();
  CHECK(day.differences() == differences);
  CHECK(day.corrections == corrections);
  CHECK(day.unlinked() == unlinked);
}

}  // namespace tapewatch::reconcile_test
