#include "tests/engine/exchange/markets.hpp"
#include "tests/engine/exchange/script.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {

TEST_CASE("A request that fits nothing is recorded and changes nothing") {
  holds_for_both_sides(R"(
    order 1 BD1 buy 5 A 1.10
    order 1 BD1 buy 9 A 1.15
    order 2 BD2 sell 5 A 1.10 aoc
    order 3 BD2 sell 5 A-B 0.10 aoc
    cancel 7 BD1
    cancel 1 BD2
    ? book A   = buy 5@1.10 BD1
    ? events 1 = accepted, posted 5@1.10, rejected duplicate_id, request_rejected unknown_order
    ? events 2 = accepted, cancelled 5 no_auction
    ? events 3 = accepted, cancelled 5 no_auction
    ? events 7 = request_rejected unknown_order
  )");
}

TEST_CASE("An id stays used all day, except an eQuote's") {
  play(R"(
          order 1 BD1 buy 5 A 1.10 ioc
          order 2 MM1 buy 5 A 1.10 ioc equote
    @9000 order 1 BD1 buy 5 A 1.10 ioc
          order 2 MM1 buy 6 A 1.10 ioc equote
    ? events 1 = accepted, cancelled 5 ioc, rejected duplicate_id
    ? events 2 = accepted, cancelled 5 ioc, accepted, cancelled 6 ioc
  )");
}

TEST_CASE("Forgetting finished orders loses neither their ids nor the open ones") {
  std::string steps = "order 1 BD1 buy 5 A 1.10\n";
  for (int id = 100; id < 200; ++id) {
    steps += "@" + std::to_string(id * 100) + " order " + std::to_string(id) + " BD1 buy 1 A 1.00 ioc\n";
  }
  play(steps + R"(
    order 100 BD1 buy 1 A 1.00
    cancel 101 BD1
    cancel 1 BD1
    ? events 100 = accepted, cancelled 1 ioc, rejected duplicate_id
    ? events 101 = accepted, cancelled 1 ioc, request_rejected unknown_order
    ? events 1   = accepted, posted 5@1.10, cancelled 5 cancel
  )");
}

TEST_CASE("Ids are each member's own, and a cancel with no member needs an unambiguous one") {
  play(R"(
    order 1 BD1 buy 5 A 1.10
    order 1 BD2 buy 6 A 1.10
    cancel 1 -
    ? book A = buy 6@1.10 BD2, buy 5@1.10 BD1
    cancel 1 BD2
    cancel 1 -
    ? book A =
  )");
}

TEST_CASE("A replace keeps its place only if it is smaller at the same price") {
  holds_for_both_sides(R"(
    order 1 CU1 buy 10 A 1.10
    order 2 CU2 buy 10 A 1.10
    order 3 BD1 sell 4 A 1.10
    replace 1 CU1 4 8 A 1.10
    ? book A = buy 4@1.10 CU1, buy 10@1.10 CU2
    replace 4 CU1 5 9 A 1.10
    ? book A = buy 10@1.10 CU2, buy 5@1.10 CU1
    replace 5 -   - 9 A 1.11
    ? book A = buy 5@1.11 CU1, buy 10@1.10 CU2
    replace 5 CU1 6 4 A 1.11
    ? book A = buy 10@1.10 CU2
    ? events 1 = accepted, posted 10@1.10, cancelled 6 replaced
    ? events 4 = accepted, posted 4@1.10, cancelled 4 replaced
  )");
}

TEST_CASE("A refused replace leaves the order as it was") {
  play(R"(
    quote A CBOE 3.90x10 4.00x10
    order 1 BD1 buy 5 A 3.90
    replace 1 BD1 2 5 A 6.00
    replace 1 BD1 - 5 A 6.00
    ? book A   = buy 5@3.90 BD1
    ? events 1 = accepted, posted 5@3.90, request_rejected order_monitor
    ? events 2 = rejected order_monitor
  )");
}

TEST_CASE("A mass cancel takes one member's orders or quotes, in one class or all") {
  play(R"(
    order 1 MM1 buy 1 A 1.01
    order 2 MM1 buy 1 A 1.02 gtc
    order 3 MM1 buy 1 Z 1.03
    order 4 BD1 buy 1 A 1.04
    maker A MM1 1.05x1 -
    mass_cancel MM1 day_orders XYZ
    ? book A = buy 1@1.05 MM1, buy 1@1.04 BD1, buy 1@1.02 MM1
    ? book Z = buy 1@1.03 MM1
    mass_cancel MM1 quotes
    ? book A = buy 1@1.04 BD1, buy 1@1.02 MM1
    mass_cancel MM1 orders
    ? book A = buy 1@1.04 BD1
    ? book Z =
  )");
}

TEST_CASE("What cannot be modelled is rejected with a reason") {
  const auto [order, outcome] = GENERATE(table<std::string, std::string>({
      {"5 X 45.00", "rejected not_an_option"},
      {"5 strategy:7 1.00", "rejected unknown_instrument"},
      {"5 product:7 1.00", "accepted, posted 5@1.00"},
      {"5 A-A 0.00", "rejected invalid_strategy"},
      {"5 2A 1.00", "rejected invalid_strategy"},
      {"5 A-B 1.005", "rejected increment"},
      {"5 A 0.00", "rejected price"},
      {"5 A 500000.00", "rejected price"},
      {"0 A 1.00", "rejected size"},
  }));
  play("order 1 BD1 buy " + order + "\n ? events 1 = " + outcome);
}

TEST_CASE("Orders wait for the open, and day orders expire at their own series' close") {
  holds_for_both_sides(R"(
    @09:00:00 series B close=16:15
              order 1 BD1 buy  10 A 1.20
              order 2 BD2 sell  4 A 1.10
              order 3 BD3 sell  4 A 1.10 ioc
              order 4 BD4 buy   1 A 1.00 gtc
              order 5 BD5 buy   1 B 1.00
              order 6 BD6 buy   1 A 1.00 opening
    ? book A = buy 10@1.20 BD1, buy 1@1.00 BD4, buy 1@1.00 BD6, sell 4@1.10 BD2
    @09:30:00 order 8 BD6 buy   1 A 1.00 opening
    @16:00:00 order 7 BD7 buy   1 A 1.00
    ? book A   = buy 1@1.00 BD4
    ? book B   = buy 1@1.00 BD5
    ? fills 2  = 4@1.20 BD1
    ? events 1 = accepted, posted 10@1.20, expired 6 close
    ? events 3 = accepted, cancelled 4 not_trading
    ? events 6 = accepted, posted 1@1.00, cancelled 1 ioc
    ? events 7 = rejected closed
    ? events 8 = accepted, cancelled 1 opening_only
  )");
}

TEST_CASE("A reopening does not pass an order that rested before the halt") {
  holds_for_both_sides(R"(
    order 1 CU1 buy  5 A 1.10
    status halted
    order 2 BD2 sell 5 A 1.00
    order 3 BD3 buy  5 A 1.05
    status open
    ? fills 2 = 5@1.10 CU1
  )");
}

TEST_CASE("Corrections from the record change the book and fill nothing") {
  holds_for_both_sides(R"(
    order 1 BD1 buy  10 A 1.10
    order 2 BD2 sell 10 A 1.10
    undo_fill 1 6
    ? book A = buy 6@1.10 BD1
    # The seller would only trade again.
    undo_fill 2 6
    adopt_fill 1 2
    ? book A = buy 4@1.10 BD1
    adopt_removal 1
    undo_fill 1 4
    ? book A =
    ? fills 1  = 10@1.10 BD2
    ? events 1 = accepted, posted 10@1.10, posted 6@1.10, cancelled 4 record
  )");
}

TEST_CASE("An undone fill against anonymous liquidity or the legs is not made again") {
  holds_for_both_sides(tight_market + R"(
    order 1 BD1 buy 2 A-B 1.10
    undo_fill 1 2
    quote B EMERALD 1.95x20 2.01x20
    order 2 BD2 buy 2 A 3.05
    undo_fill 2 2
    ? book A  = buy 2@3.05 BD2
    ? fills 1 = 2@1.10 -
    ? fills 2 = 2@3.05 -
  )");
}

TEST_CASE("An undone fill does not bring back an order that its member has cancelled since") {
  play(R"(
    order 1 BD1 buy  10 A 1.10
    order 2 BD2 sell 10 A 1.10
    cancel 1 BD1
    undo_fill 1 10
    ? book A =
  )");
}

TEST_CASE("An order that the exchange accepted after all goes to the book, once") {
  play(R"(
    quote A CBOE 3.90x10 4.00x10
    order 1 BD1 buy 5 A 6.00
    adopt_acceptance 1
    adopt_acceptance 1
    ? events 1 = rejected order_monitor, accepted record, posted 5@4.00
  )");
}

}  // namespace tapewatch::test
