#include "tests/engine/exchange/script.hpp"
#include "tests/support/catch.hpp"

// A quote that meets nothing goes straight to the book, and has no ticket until something asks for it. These
// are the cases in which it must do more, and what it must remember for them.

namespace tapewatch::test {
namespace {

std::vector<TicketRef> filled_quotes(const std::string& table) {
  std::vector<TicketRef> tickets;
  for (const Outcome& outcome : play(table).outcomes) {
    const auto* fill = std::get_if<Fill>(&outcome);
    if (fill != nullptr && fill->ticket->role == TicketRole::quote) tickets.push_back(fill->ticket);
  }
  return tickets;
}

Timestamp ms_after_ten(int milliseconds) {
  return parse_time("2023-03-15T10:00:00") + Milliseconds(milliseconds);
}

}  // namespace

TEST_CASE("Quotes and orders share one book: by price, tier, size and time") {
  holds_for_both_sides(R"(
    maker A MM1 1.10x10 1.21x10
    order 1 BD1 sell 50 A 1.20
    maker A MM2 1.09x10 1.20x10
    maker A MM3 1.10x20 1.20x10
    order 2 CU1 sell  1 A 1.20
    order 3 BD2 sell  5 A 1.22
    maker A MM1 -       1.19x10
    ? book A = buy 20@1.10 MM3, buy 10@1.10 MM1, buy 10@1.09 MM2, sell 10@1.19 MM1, sell 1@1.20 CU1, sell 10@1.20 MM2, sell 10@1.20 MM3, sell 50@1.20 BD1, sell 5@1.22 BD2
  )");
}

TEST_CASE("A quote keeps its place in time unless its price moves or its size grows") {
  const auto [between, first] = GENERATE(table<std::string, std::string>({
      {"1.20x11", "MM1"},
      {"1.20x10", "MM1"},
      {"1.20x12", "MM2"},
      {"1.21x10", "MM2"},
      {"1.20x0", "MM2"},
  }));
  // Each share of one contract rounds down to nothing, and the odd one goes to the older.
  holds_for_both_sides(R"(
    maker A MM1 1.10x10 1.20x11
    maker A MM2 1.10x10 1.20x10
    maker A MM1 - )" + between +
                       R"(
    maker A MM1 - 1.20x10
    order 1 BD1 buy 1 A 1.20
    ? fills 1 = 1@1.20 )" +
                       first);
}

TEST_CASE("A quote that locks or crosses another maker's trades at the standing price") {
  const auto [bid, fills, book] = GENERATE(table<std::string, std::string, std::string>({
      {"1.19x15", "", "buy 15@1.19 MM2, buy 10@1.10 MM1, sell 10@1.20 MM1, sell 10@1.30 MM2"},
      {"1.20x15", "10@1.20 MM1", "buy 5@1.20 MM2, buy 10@1.10 MM1, sell 10@1.30 MM2"},
      {"1.22x4", "4@1.20 MM1", "buy 10@1.10 MM1, sell 6@1.20 MM1, sell 10@1.30 MM2"},
  }));
  holds_for_both_sides("maker A MM1 1.10x10 1.20x10 \n maker A MM2 " + bid +
                       " 1.30x10 \n ? fills MM2 = " + fills + "\n ? book A = " + book);
}

TEST_CASE("A quote that reaches an order takes it, unless it is post-only") {
  const std::string order = "order 1 BD1 sell 4 A 1.15 \n";
  holds_for_both_sides(order + R"(
    maker A MM1 1.15x10 1.25x10
    ? fills 1 = 4@1.15 MM1
    ? book A  = buy 6@1.15 MM1, sell 10@1.25 MM1
  )");
  holds_for_both_sides(order + R"(
    maker A MM1 1.15x10 1.25x10 post_only
    ? book A = sell 4@1.15 BD1, sell 10@1.25 MM1
    maker A MM1 1.16x3  -
    ? fills 1 = 3@1.15 MM1
  )");
}

TEST_CASE("A quote that meets an away price rests hidden there, and follows it") {
  holds_for_both_sides(R"(
    quote A CBOE 1.10x10 1.18x10
    maker A MM1 1.18x10 1.30x10
    ? book A = buy 10@1.18 MM1 hidden, sell 10@1.30 MM1
    maker A MM1 1.20x10 -
    quote A CBOE 1.10x10 1.19x10
    ? book A = buy 10@1.19 MM1 hidden, sell 10@1.30 MM1
    maker A MM1 1.17x10 -
    quote A CBOE 1.10x10 1.25x10
    ? book A = buy 10@1.17 MM1, sell 10@1.30 MM1
  )");
}

TEST_CASE("A quote that locks the published quote shows that it is out of date") {
  const auto [bid, fills] =
      GENERATE(table<std::string, std::string>({{"1.19x10", "5@1.20 -"}, {"1.20x10", ""}}));
  holds_for_both_sides("quote A EMERALD 1.10x10 1.20x10 \n maker A MM1 " + bid + R"( 1.30x10
    order 1 BD1 buy 5 A 1.20 ioc
    ? fills MM1 =
    ? fills 1   = )" + fills);
}

TEST_CASE("Quotes wait out a halt or the time before the open, and then the later takes") {
  const auto [stop, start] = GENERATE(table<std::string, std::string>({
      {"status halted", "status open"},
      {"@09:29:00", "@09:30:00"},
  }));
  holds_for_both_sides(stop + R"(
    maker A MM1 1.10x10 1.20x10
    maker A MM2 1.22x4  1.30x10
    ? book A = buy 4@1.22 MM2, buy 10@1.10 MM1, sell 10@1.20 MM1, sell 10@1.30 MM2
  )" + start + "\n ? fills MM2 = 4@1.20 MM1");
}

TEST_CASE("Quotes end at their series' close, which a later definition may move") {
  holds_for_both_sides(R"(
    maker A MM1 1.10x10 1.20x10
    maker B MM1 1.10x10 1.20x10
    series B close=16:15
    @16:00:00 maker A MM2 1.10x10 1.20x10
    maker B MM1 1.11x10 -
    ? book A =
    ? book B = buy 10@1.11 MM1, sell 10@1.20 MM1
    @16:15:00
    ? book B =
  )");
}

TEST_CASE("A quote that comes during a PRIME takes part in it") {
  holds_for_both_sides(R"(
    quote A CBOE 1.15x10 1.25x10
    prime 1 CU1 buy 50 A 1.20
    @10 maker A MM1 1.10x10 1.19x30
    ? fills 1 = 30@1.19 MM1, 20@1.20 INIT
  )");
}

TEST_CASE("A quote that brings a leg to a resting complex order's price fills it") {
  holds_for_both_sides(R"(
    maker A MM1 4.00x10 4.10x10
    maker B MM2 3.00x10 3.10x10
    order 1 BD1 buy 5 A-B 1.05
    maker A MM1 - 4.06x10
    ? book A = buy 10@4.00 MM1, sell 10@4.06 MM1
    maker B MM2 3.01x10 -
    ? fills MM1 = 5@4.06 BD1
    ? fills MM2 = 5@3.01 BD1
  )");
}

TEST_CASE("A mass cancel goes by the mask of each side's latest quote") {
  holds_for_both_sides(R"(
    maker A MM1 1.10x10 1.20x10 mask=3
    maker A MM1 -       1.21x10 mask=4
    maker A MM2 1.09x10 -       mask=1
    maker Z MM1 1.10x10 -       mask=1
    mass_cancel MM1 standing_quotes XYZ mask=1
    ? book A = buy 10@1.09 MM2, sell 10@1.21 MM1
    ? book Z = buy 10@1.10 MM1
    mass_cancel MM1 quotes
    ? book Z =
    maker A MM1 1.08x5 -
    ? book A = buy 10@1.09 MM2, buy 5@1.08 MM1
  )");
}

TEST_CASE("Bulk quotes reach their own series when their order changes") {
  holds_for_both_sides(R"(
    maker A MM1 1.10x1 -
    maker B MM1 1.10x2 -
    maker C MM1 1.10x3 -
    @1 maker A MM1 1.11x4 -
    maker B MM1 1.11x5 -
    maker D MM1 1.11x6 -
    @2 maker A MM2 1.12x7 -
    maker C MM2 1.12x8 -
    ? book A = buy 7@1.12 MM2, buy 4@1.11 MM1
    ? book B = buy 5@1.11 MM1
    ? book C = buy 8@1.12 MM2, buy 3@1.10 MM1
    ? book D = buy 6@1.11 MM1
  )");
}

TEST_CASE("A quote's ticket tells of the message that last set its side") {
  const std::vector<TicketRef> tickets = filled_quotes(R"(
    @1 maker A MM1 1.10x10 1.20x10
    @2 maker A MM1 -       1.20x9
    @3 maker A MM1 -       1.20x8 post_only mask=5
    @4 maker A MM1 1.11x10 -
    @5 order 1 BD1 buy 2 A 1.20
    @6 order 2 BD1 buy 2 A 1.20
    @7 maker A MM1 -       1.20x9
    @8 order 3 BD1 buy 2 A 1.20
  )");
  REQUIRE(tickets.size() == 3);
  const Ticket& first = *tickets[0];
  CHECK(first.order == Order{.member = "MM1",
                             .origin = Origin::market_maker,
                             .instrument = parse_instrument("XYZ260116C00050000"),
                             .side = Side::sell,
                             .size = 8,
                             .price = 120_cents,
                             .flags = {OrderFlag::post_only}});
  CHECK(first.received == ms_after_ten(3));
  CHECK(first.source.record == 3);
  CHECK(first.shown_since == ms_after_ten(1));
  CHECK(first.mask == 5);
  CHECK(tickets[1] == tickets[0]);
  CHECK(tickets[2]->received == ms_after_ten(7));
  CHECK_FALSE(tickets[2]->shown_since);
  CHECK(tickets[2]->mask == 0);
}

TEST_CASE("A quote keeps the underlying that it came under") {
  const std::vector<TicketRef> tickets = filled_quotes(R"(
    maker A MM1 1.10x10 1.20x1
    series A underlying=NEW
    maker A MM2 1.10x10 1.21x1
    order 1 BD1 buy 2 A 1.21
  )");
  REQUIRE(tickets.size() == 2);
  CHECK(tickets[0]->underlying == "XYZ");
  CHECK(tickets[1]->underlying == "NEW");
}

}  // namespace tapewatch::test
