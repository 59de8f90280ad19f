#include "tests/engine/exchange/markets.hpp"
#include "tests/engine/exchange/script.hpp"
#include "tests/support/catch.hpp"

// What the filings state in their text, beside their worked examples.

namespace tapewatch::test {

TEST_CASE("Order types that the rules define away are rejected") {
  holds_for_both_sides(tight_market + R"(
    order 1 BD1 buy 1 A market iso
    order 2 BD1 buy 1 A 3.01 iso gtc
    order 3 BD1 buy 5 A-B 1.07 aoa
    order 4 BD2 sell 5 A-B market aoc
    order 5 BD2 buy 1 A-Z 1.00
    prime 6 CU1 buy 50 B 1.98 match_to=1.98
    ? events 1 = rejected order_type
    ? events 2 = rejected order_type
    ? events 4 = rejected order_type
    ? events 5 = rejected invalid_strategy
    ? events 6 = rejected auto_match_price
  )");
}

TEST_CASE("A series does not trade while its home quote shows a rotation or a halt") {
  const std::string condition = GENERATE("R", "T");
  holds_for_both_sides(tight_market + "quote A EMERALD 3.00x10 3.05x10 " + condition + R"(
    order 1 BD1 buy 5 A 3.02
    order 2 BD2 sell 5 A 3.02 ioc
    order 3 BD3 sell 5 A 3.02
    ? events 2 = accepted, cancelled 5 not_trading
    @50 quote A EMERALD 3.00x10 3.05x10
    ? fills 1 = 5@3.02 BD3
  )");
}

TEST_CASE("A strategy's condition on cToM wins over what the model makes of its legs") {
  SECTION("stopped, though its legs are not") {
    const std::string condition = GENERATE("T", "W", "S", "M", "L");
    holds_for_both_sides(tight_market + "quote A-B EMERALD - - " + condition + R"(
      order 1 BD1 buy 5 A-B 1.05
      order 2 BD2 sell 2 A-B 1.05 ioc
      order 3 BD3 sell 5 A-B 1.05
      @50 quote A-B EMERALD - - A
      ? fills 1 = 5@1.05 BD3
    )");
  }
  SECTION("trading, though a leg looks wide") {
    holds_for_both_sides(tight_market + R"(
      quote A EMERALD 1.00x10 7.00x10
      quote A-B EMERALD - - A
      order 1 BD1 buy 5 A-B 1.05
      order 2 BD2 sell 5 A-B 1.05 ioc
      ? fills 1 = 5@1.05 BD2
    )");
  }
}

TEST_CASE("A marketable Priority Customer meets a PRIME's agency order first") {
  holds_for_both_sides(tight_market + R"(
        prime 1 CU1 buy 50 A 3.04
    @10 order 2 CU2 sell 10 A 3.00
    ? fills 2 = 10@3.00 CU1
  )");
}

TEST_CASE("A stock-option price has four decimals from its date, but never in a customer cross") {
  const auto [date, outcome] = GENERATE(table<std::string, std::string>({
      {"2022-10-14", "rejected increment"},
      {"2022-10-17", "accepted, posted 5@50.0125"},
  }));
  holds_as_written("set date " + date + stock_market + R"(
    order 1 BD1 buy 5 P+100X 50.0125 long
    customer_cross 2 CU1 buy 5 P+100X 50.0525 long
    ? events 2 = rejected increment
    ? events 1 = )" +
                   outcome);
}

TEST_CASE("A Complex Auction ranks by limit, or by protected price") {
  // Both buyers are collared at 2.10, and the later has the higher limit.
  const auto [setting, fills] = GENERATE(table<std::string, std::string>({
      {"off", "10@2.10 BD2"},
      {"on", "5@2.10 BD1, 5@2.10 BD2"},
  }));
  holds_for_both_sides("set clep off\n set rank_by_protected_price " + setting + collar_market + R"(
        order 1 BD1 buy 10 A-B 2.50 aoa
    @10 order 2 BD2 buy 10 A-B 2.60
    @20 order 3 BD3 sell 10 A-B 2.10 aoc
    ? fills 3 = )" + fills);
}

TEST_CASE("An order's right to an auction is measured by the dcEBBO, or by the cNBBO") {
  // 60% of the way across is 2.40 in the dcEBBO, and 1.77 in the cNBBO.
  const auto [setting, auctions] = GENERATE(table<std::string, std::string>({
      {"off", ""},
      {"on", "complex 1 5@1.77 200ms timer filled 0"},
  }));
  holds_for_both_sides("set eligibility_by_cnbbo " + setting + collar_market +
                       "order 1 BD1 buy 5 A-B 1.77 aoa\n ? auctions = " + auctions);
}

TEST_CASE("A cLEP's size is all that is exposed at its price") {
  holds_for_both_sides(collar_market + R"(
        order 1 BD1 buy 5 A-B 2.50
    @10 order 2 BD2 buy 7 A-B 2.50
    ? auctions = clep 1 5@2.10 200ms timer filled 0, clep 1 12@2.35 200ms timer filled 0
  )");
}

}  // namespace tapewatch::test
