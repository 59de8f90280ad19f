#include "tests/engine/exchange/markets.hpp"
#include "tests/engine/exchange/script.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {

TEST_CASE("Equivalent strategies share a book, and trade at the resting price") {
  holds_for_both_sides(tight_market + R"(
    order 1 BD1 buy 10 B-A -1.04
    order 2 MM1 sell 4 A-B  1.04
    order 3 CU1 sell 2 A-B  1.04
    order 4 BD2 buy 10 A-B  1.08
    ? fills 4 = 2@1.04 CU1, 4@1.04 MM1, 4@1.04 BD1
    ? fills 1 = 4@-1.04 BD2
  )");
}

TEST_CASE("Ratios") {
  const auto [strategy, outcome] = GENERATE(table<std::string, std::string>({
      {"A-3B", "accepted, cancelled 1 not_trading"},
      {"2A-7B", "rejected ratio"},
      {"4A-B", "rejected ratio"},
      {"8P+100X", "accepted, cancelled 1 not_trading"},
      {"9P+100X", "rejected ratio"},
      {"A+100X", "rejected ratio"},
      {"100X-P", "rejected ratio"},
      {"100X+P-B", "accepted, cancelled 1 not_trading"},
  }));
  holds_as_written("order 1 BD1 buy 1 " + strategy + " 50.00 ioc\n ? events 1 = " + outcome);
}

TEST_CASE("An order takes the book, then the legs, in their ratio") {
  holds_for_both_sides(R"(
    maker A MM1 4.00x10 4.10x10
    maker B MM2 1.00x9  1.10x10
    order 1 BD1 sell 2 A-2B 2.10
    order 2 BD2 buy 10 A-2B 2.15
    ? fills 2   = 2@2.10 BD1, 4@2.10 -
    ? fills MM1 = 4@4.10 BD2
    ? fills MM2 = 8@1.00 BD2
    ? events 2  = accepted, posted 4@2.10
  )");
}

TEST_CASE("What may not leg rests at the icEBBO or is cancelled") {
  const auto [order, outcome] = GENERATE(table<std::string, std::string>({
      {"A-B     1.15", "accepted"},
      {"A-B     1.15 no_leg", "accepted, posted 5@1.10"},
      {"A-B     1.15 ioc equote", "accepted, cancelled 5 equote"},
      {"A-B     1.15 post_only", "accepted, cancelled 5 post_only"},
      {"A-B+C   1.70", "accepted"},
      {"A-B+C-P 1.30", "accepted, posted 5@1.25"},
  }));
  holds_for_both_sides(tight_market + R"(
    quote C EMERALD 0.50x10 0.55x10
    quote P EMERALD 0.40x10 0.45x10
    order 1 BD1 buy 5 )" +
                       order + "\n ? events 1 = " + outcome);
}

TEST_CASE("A managed order follows the icEBBO, and legs once its legs are at the NBBO") {
  holds_for_both_sides(tight_market + R"(
    quote A CBOE    3.00x10 3.04x10
    order 1 BD1 buy 5 A-B 1.15
    quote A EMERALD 3.00x10 3.07x10
    quote A EMERALD 3.00x10 3.20x10
    quote A EMERALD 3.00x10 3.06x10
    quote A CBOE    3.00x10 3.06x10
    ? events 1 = accepted, posted 5@1.10, posted 5@1.12, posted 5@1.15, posted 5@1.11
    ? fills 1  = 5@1.11 -
  )");
}

TEST_CASE("Resting orders leg, best first, when small moves in both legs add up") {
  holds_for_both_sides(tight_market + R"(
    order 1 BD1 buy 10 A-B 1.03
    order 2 BD2 buy  6 A-B 1.04
    order 3 CU1 buy  6 A-B 1.04
    quote A EMERALD 3.00x10 3.03x10
    quote B EMERALD 1.97x10 2.00x10
    quote A EMERALD 3.00x10 3.02x10
    order 4 BD4 buy 10 B 1.98
    ? fills 3 = 6@1.04 -
    ? fills 2 = 4@1.04 -
    ? fills 1 =
  )");
}

TEST_CASE("A Priority Customer on a leg is not passed unless a leg improves") {
  holds_for_both_sides(tight_market + R"(
    order 1 CU1 sell 1 A   3.05
    order 2 BD2 buy  9 A-B 1.10 no_leg
    order 3 BD3 sell 2 A-B 1.10
    order 4 BD4 sell 3 A-B 1.05
    ? book A-B = buy 6@1.10 BD2, sell 2@1.10 BD3
    cancel 1 CU1
    ? fills 2 = 3@1.09 BD4, 2@1.10 BD3
  )");
}

TEST_CASE("With ixABBO no execution is worse than the best single away venue") {
  // The cNBO is 1.02, but no one venue offers under 1.06.
  holds_for_both_sides(tight_market + R"(
    quote A CBOE 3.00x10 3.01x10
    quote B CBOE 1.95x10 2.00x10
    quote A BATS 3.00x10 3.06x10
    quote B BATS 1.99x10 2.00x10
    order 1 BD1 sell 10 A-B 1.07
    order 2 BD2 buy   5 A-B 1.08 ixabbo
    order 3 BD3 buy   5 A-B 1.08
    ? book A-B = buy 5@1.06 BD2, sell 5@1.07 BD1
    quote B CBOE 1.94x10 2.00x10
    ? fills 2 = 5@1.07 BD1
  )");
}

TEST_CASE("A wide leg stops the strategy, and collars are set when it narrows") {
  holds_for_both_sides(R"(
    quote A EMERALD 1.00x10 6.01x10
    quote B EMERALD 1.00x10 1.10x10
    order 1 BD1 sell 5 A-B 2.00
    order 2 BD2 buy  5 A-B 2.10
    order 3 BD3 buy  5 A-B 2.10 ioc
    qcc   4 BD4 buy  5 A-B 2.05
    ? book A-B = buy 5@2.10 BD2, sell 5@2.00 BD1
    quote A EMERALD 1.00x10 6.00x10
    ? collars 2 = mpc 5.25
    ? fills 2   = 5@2.00 BD1
    ? collars 3 =
    ? events 3  = accepted, cancelled 5 not_trading
    ? events 4  = rejected wide_market
  )");
}

TEST_CASE("A missing bid counts as zero, and a leg with no offer is wide") {
  const auto [quote, fills] = GENERATE(table<std::string, std::string>({
      {"-       5.00x10", "5@2.00 BD1"},
      {"-       5.01x10", ""},
      {"3.00x10 -", ""},
  }));
  holds_as_written("quote A EMERALD " + quote + R"(
    quote B EMERALD 1.00x10 1.10x10
    order 1 BD1 sell 5 A-B 2.00
    order 2 BD2 buy  5 A-B 2.00
    ? fills 2 = )" +
                   fills);
}

TEST_CASE("A leg's PRIME stops the strategy until it ends") {
  holds_for_both_sides(tight_market + R"(
        prime 1 CU1 buy 50 A 3.03
    @10 order 2 BD2 sell 5 A-B 1.05
    @20 order 3 BD3 buy  5 A-B 1.05
    @99 ? book A-B = buy 5@1.05 BD3, sell 5@1.05 BD2
    @100 ? book A-B =
    ? collars 3 = mpc 1.35
  )");
}

TEST_CASE("An order received in a halt gets its collar at the reopening") {
  holds_for_both_sides(tight_market + R"(
    status halted
    order 1 BD1 buy 5 A-B market
    quote A EMERALD 3.50x10 3.55x10
    status open
    ? collars 1 = mpc 1.85
    ? fills 1   = 5@1.60 -
  )");
}

TEST_CASE("An American calendar spread has a floor, and a European one none") {
  const std::string orders = R"(
    quote A EMERALD 2.00x10 2.30x10
    quote L EMERALD 2.00x10 2.30x10
    order 1 BD1 buy  5 L-A -0.11
    order 2 BD2 sell 5 L-A -0.11
    order 3 BD3 buy  5 L-A -0.10
  )";
  holds_as_written(orders + R"(
    ? events 1  = rejected calendar_spread
    ? collars 2 = mpc -0.55, calendar -0.10
    ? fills 2   = 5@-0.10 BD3
  )");
  holds_as_written("series A european\n series L european" + orders + "? fills 2 = 5@-0.11 BD1");
}

TEST_CASE("A buyer does not leg into a calendar spread under its floor") {
  holds_as_written(R"(
    quote A EMERALD 2.41x10 2.50x10
    quote L EMERALD 2.00x10 2.30x10
    order 1 BD1 buy 5 L-A 0.00
    quote A EMERALD 2.40x10 2.50x10
    ? fills 1 = 5@-0.10 -
  )");
}

TEST_CASE("A complex cross trades under the collar, inside the icEBBO and the Strategy Book") {
  const auto [price, outcome] = GENERATE(table<std::string, std::string>({
      {"2.10", "accepted"},
      {"2.11", "rejected collar"},
      {"1.39", "rejected collar"},
      {"1.49", "rejected outside_implied_market"},
      {"1.60", "rejected outside_implied_market"},
      {"1.61", "accepted"},
  }));
  holds_for_both_sides(collar_market + "order 2 CU2 buy 1 A-B 1.60\n customer_cross 1 CU1 buy 5 A-B " +
                       price + "\n ? events 1 = " + outcome);
}

TEST_CASE("A stock sale must be marked, and a stock-option order never legs") {
  holds_as_written(stock_market + R"(
    order 1 BD1 sell 5 P+100X 50.00
    order 2 BD2 buy  5 P+100X 50.30
    order 3 BD3 sell 5 P+100X 50.00 short
    ? events 1 = rejected unmarked_stock_sale
    ? events 2 = accepted, posted 5@50.21
    ? fills 3  = 5@50.21 BD2
  )");
}

TEST_CASE("A stock-option order trades only where its stock leg can be priced") {
  // At 49.99 the put is at its bid of 5.00 and the stock at its bid of 44.99.
  const auto [status, price, mark, fills] =
      GENERATE(table<std::string, std::string, std::string, std::string>({
          {"open", "49.99", "short", "5@49.99 BD1"},
          {"restricted", "49.99", "short", ""},
          {"restricted", "49.99", "short_exempt", "5@49.99 BD1"},
          {"restricted", "49.99", "long", "5@49.99 BD1"},
          {"restricted", "50.00", "short", "5@50.00 BD1"},
          {"bands 45.00 46.00", "49.99", "long", ""},
          {"bands 45.00 46.00", "50.00", "long", "5@50.00 BD1"},
          {"bands 40.00 44.00", "50.00", "long", ""},
      }));
  const std::string market = stock_market + "quote P EMERALD 5.00x10 5.20x10\n status " + status + "\n";
  const std::string buy = "order 1 BD1 buy 5 P+100X " + price + "\n";
  const std::string sell = "order 2 BD2 sell 5 P+100X " + price + " " + mark + "\n";
  holds_as_written(market + buy + sell + "? fills 2 = " + fills);
  holds_as_written(market + sell + buy + "? fills 2 = " + fills);
}

TEST_CASE("A barred short seller does not block others, and trades once the stock allows") {
  holds_as_written(stock_market + R"(
    quote P EMERALD 5.00x10 5.20x10
    status restricted
    order 1 CU1 sell 5 P+100X 49.99 short
    order 2 BD2 sell 5 P+100X 49.99 long
    order 3 BD3 buy 10 P+100X 49.99
    quote X NBBO 44.98x500 45.01x500
    ? fills 3 = 5@49.99 BD2, 5@49.99 CU1
  )");
}

TEST_CASE("The option leg of a stock-option order does not trade ahead of a Priority Customer") {
  holds_as_written(stock_market + R"(
    order 1 CU1 buy  1 P 5.00
    order 2 BD2 buy  5 P+100X 49.99
    order 3 BD3 sell 5 P+100X 49.99 long ioc
    ? events 3 = accepted, cancelled 5 ioc
  )");
}

}  // namespace tapewatch::test
