#include "tests/engine/exchange/script.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {

TEST_CASE("At one price: customers by time, then priority quotes, then the rest, pro rata") {
  holds_for_both_sides(R"(
    series A width=0.10
    order 1 BD1 sell 30 A 1.20
    maker A MM1 1.10x10 1.20x10
    maker A MM2 1.09x10 1.20x10
    maker A MM3 -       1.20x20
    order 2 CU1 sell  5 A 1.20
    order 3 CU2 sell 50 A 1.20
    order 4 BD2 buy   7 A 1.20
    order 5 BD2 buy  68 A 1.20
    ? fills 4 = 5@1.20 CU1, 2@1.20 CU2
    # 10 are left for 30 + 20 + 10: 5, 3 and 1, and the odd one to the largest.
    ? fills 5 = 48@1.20 CU2, 10@1.20 MM1, 6@1.20 BD1, 3@1.20 MM3, 1@1.20 MM2
  )");
}

TEST_CASE("A small order at a deep level goes to the largest orders, then the oldest") {
  holds_for_both_sides(R"(
    order 1 BD1 sell 5 A 1.20
    order 2 BD2 sell 9 A 1.20
    order 3 BD3 sell 5 A 1.20
    order 4 BD4 sell 5 A 1.20
    order 5 BD5 buy  2 A 1.20
    ? fills 5 = 1@1.20 BD2, 1@1.20 BD1
  )");
}

TEST_CASE("A quote loses its priority when its other side is gone") {
  holds_for_both_sides(R"(
    maker A MM1 1.10x10 1.20x10
    order 1 BD1 sell 10 A 1.20
    order 2 BD2 sell 10 A 1.10
    order 3 BD3 buy  10 A 1.20
    ? fills 3 = 5@1.20 MM1, 5@1.20 BD1
  )");
}

TEST_CASE("Only an ISO trades through an away quote") {
  holds_for_both_sides(R"(
    quote A CBOE 1.10x10 1.18x10
    order 1 BD1 sell 20 A 1.20
    order 2 BD2 buy   5 A 1.25
    order 3 BD3 buy   5 A 1.25 ioc
    order 4 BD4 buy   5 A 1.25 ioc iso
    ? book A = buy 5@1.18 BD2 hidden, sell 15@1.20 BD1
    quote A CBOE 1.10x10 1.19x10
    quote A CBOE 1.10x10 1.30x10
    ? events 2 = accepted, posted 5@1.18, posted 5@1.19
    ? fills 2  = 5@1.20 BD1
    ? events 3 = accepted, cancelled 5 ioc
    ? fills 4  = 5@1.20 BD1
  )");
}

TEST_CASE("A hidden order shows at its limit once the away quote is gone or not firm") {
  holds_for_both_sides(R"(
    quote A CBOE 1.10x10 1.18x10
    order 1 BD1 buy 5 A 1.18
    order 2 BD2 buy 5 A 1.19 iso
    ? book A = buy 5@1.19 BD2, buy 5@1.18 BD1 hidden
    quote A CBOE 1.10x10 1.18x10 F
    ? book A = buy 5@1.19 BD2, buy 5@1.18 BD1
  )");
}

TEST_CASE("A post-only order never takes") {
  holds_for_both_sides(R"(
    order 1 BD1 sell 5 A 1.20 post_only
    order 2 BD2 buy  5 A 1.20 post_only
    order 3 BD3 buy  5 A 1.20
    ? events 2 = accepted, cancelled 5 post_only
    ? fills 1  = 5@1.20 BD3
  )");
}

TEST_CASE("The published quote stands in, less what is known and what was taken") {
  holds_for_both_sides(R"(
    maker A MM1     1.10x30  1.20x30
    quote A EMERALD 1.10x100 1.20x100c5
    order 1 BD1 buy  60 A 1.20 ioc
    order 2 BD1 buy 100 A 1.20 ioc
    order 3 BD1 buy  10 A 1.20 ioc
    quote A EMERALD 1.10x100 1.20x100c5
    order 4 BD1 buy  10 A 1.20 ioc
    ? fills 1 = 5@1.20 -, 30@1.20 MM1, 25@1.20 -
    ? fills 2 = 40@1.20 -
    ? fills 3 =
    ? fills 4 = 5@1.20 -, 5@1.20 -
  )");
}

TEST_CASE("A cancelled order leaves no anonymous copy of itself") {
  holds_for_both_sides(R"(
    order 1 BD1 sell 10 A 1.20
    quote A EMERALD 1.10x10 1.20x10
    cancel 1 BD1
    order 2 BD2 buy 10 A 1.20 ioc
    ? fills 2 =
  )");
}

TEST_CASE("A quote that lags the order flow leaves no anonymous copy of what has traded since") {
  const auto quoted_late = [](const std::string& quote, const std::string& fills) {
    holds_for_both_sides(R"(
      maker A MM1 1.10x10 1.20x20
      quote A EMERALD 1.10x10 1.20x20
      @1 order 1 BD1 buy 16 A 1.20 ioc
      @2 order 2 BD2 buy  4 A 1.20 ioc
    )" + quote +
                         "\n order 3 BD3 buy 10 A 1.20 ioc\n ? fills 3 = " + fills);
  };
  quoted_late("@52 quote A EMERALD 1.10x10 1.20x4", "");
  quoted_late("@53 quote A EMERALD 1.10x10 1.20x4", "4@1.20 -");
  quoted_late("@3 quote A EMERALD 1.10x10 1.20x5", "5@1.20 -");
}

TEST_CASE("A published price that reaches a resting order fills it, but never a maker's quote") {
  holds_for_both_sides(R"(
    order 1 BD1 buy 10 A 1.15
    maker B MM1 1.15x10 1.25x10
    order 2 BD1 buy 10 B 1.00
    quote A EMERALD 1.10x10 1.14x4
    quote B EMERALD 1.10x10 1.15x4
    ? fills 1   = 4@1.15 -
    ? fills MM1 =
  )");
}

TEST_CASE("A maker's quote replaces its last, side by side") {
  holds_for_both_sides(R"(
    maker A MM1 1.10x10 1.20x10
    maker A MM1 1.20x10 1.30x10
    ? book A = buy 10@1.20 MM1, sell 10@1.30 MM1
    maker A MM1 -       1.35x5
    ? book A = buy 10@1.20 MM1, sell 5@1.35 MM1
    maker A MM1 1.35x10 -
    ? book A = buy 10@1.35 MM1
    maker A MM1 1.35x0  -
    ? book A =
    maker A MM1 1.30x10 1.30x10
    ? events MM1 = rejected crossed_quote
    ? fills MM1  =
  )");
}

TEST_CASE("The Order Monitor's bands at their edges") {
  const auto [date, ask, limit, outcome] =
      GENERATE(table<std::string, std::string, std::string, std::string>({
          {"2023-03-15", "0.50", "0.74", "accepted, posted 1@0.50"},
          {"2023-03-15", "0.50", "0.75", "rejected order_monitor"},
          {"2023-03-15", "0.51", "0.76", "accepted, posted 1@0.51"},
          {"2023-03-15", "0.51", "0.77", "rejected order_monitor"},
          {"2019-02-28", "0.10", "0.15", "rejected order_monitor"},
      }));
  play("set date " + date + "\n quote A CBOE 0.05x10 " + ask + "x10\n order 1 BD1 buy 1 A " + limit +
       "\n ? events 1 = " + outcome);
}

TEST_CASE("The Order Monitor sees known displayed orders, and rests while the series is not open") {
  play(R"(
    order 1 BD1 sell 1 A 4.00
    order 2 BD2 buy  1 A 6.00
    status halted
    order 3 BD2 buy  1 A 6.00
    ? events 2 = rejected order_monitor
    ? events 3 = accepted, posted 1@6.00
  )");
}

TEST_CASE("A market order needs an NBBO under 5.00 wide, outside the extended-width classes") {
  holds_for_both_sides(R"(
    quote A EMERALD 1.00x10 6.00x10
    quote B EMERALD 1.00x10 5.99x10
    quote Z EMERALD 1.00x10 6.00x10
    order 1 BD1 buy 1 A market
    order 2 BD1 buy 1 B market
    order 3 BD1 buy 1 Z market
    ? events 1 = rejected market_width
    ? fills 2  = 1@5.99 -
    ? fills 3  = 1@6.00 -
  )");
}

TEST_CASE("A market sell into a zero bid") {
  const auto [quote, outcome] = GENERATE(table<std::string, std::string>({
      {"EMERALD 0x0 0.10x10", "accepted, posted 5@0.05"},
      {"EMERALD 0x0 0.15x10", "accepted, cancelled 5 zero_bid"},
      {"CBOE    0x0 0.10x10", "accepted, posted 5@0.05"},
      {"CBOE    0x0 0.15x10", "accepted, cancelled 5 zero_bid"},
  }));
  play("series A D\n quote A " + quote + "\n order 1 BD1 sell 5 A market\n ? events 1 = " + outcome);
}

TEST_CASE("A resting market sell is evaluated again when the bid goes to zero") {
  play(R"(
    quote A CBOE 0.05x10 0.20x10
    order 1 BD1 sell 5 A market
    quote A CBOE 0x0     0.20x10
    order 2 BD1 buy  5 B market
    ? events 1 = accepted, posted 5@0.05, cancelled 5 zero_bid
    ? events 2 = accepted, cancelled 5 no_market
  )");
}

TEST_CASE("A customer cross or QCC trades inside the NBBO, and never ahead of a customer") {
  holds_for_both_sides(R"(
    quote A CBOE 1.10x10 1.20x10
    order 5 CU5 buy 1 A 1.12
    customer_cross 1 CU1 buy   10 A 1.20 contra=91
    qcc            2 BD1 buy 1000 A 1.21 contra=92
    qcc            3 BD1 buy 1000 A 1.12 contra=93
    ? fills 1   = 10@1.20 INIT
    ? events 2  = rejected outside_market
    ? events 3  = rejected priority_customer
    ? events 93 = rejected priority_customer
    ? auctions  =
  )");
}

}  // namespace tapewatch::test
