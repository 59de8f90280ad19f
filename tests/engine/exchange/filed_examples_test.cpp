#include "tests/engine/exchange/markets.hpp"
#include "tests/engine/exchange/script.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {

// Every worked example in the five filings, with the filings' own numbers.

TEST_CASE("SR-EMERALD-2019-03: the Order Monitor's examples") {
  const auto [bid, ask, order, outcome] = GENERATE(table<std::string, std::string, std::string, std::string>({
      {"11.90", "12.00", "buy 1 A 14.50", "rejected order_monitor"},
      {"11.90", "12.00", "buy 1 A 14.49", "accepted, posted 1@12.00"},
      {"0.05", "0.10", "buy 1 A 0.15", "accepted, posted 1@0.10"},
      {"0.05", "0.10", "buy 1 A 0.35", "rejected order_monitor"},
      {"3.90", "4.00", "buy 1 A 6.00", "rejected order_monitor"},
      {"3.90", "4.00", "buy 1 A 5.99", "accepted, posted 1@4.00"},
      {"12.00", "12.10", "sell 1 A 9.50", "rejected order_monitor"},
      {"12.00", "12.10", "sell 1 A 9.51", "accepted, posted 1@12.00"},
      {"0.30", "0.35", "sell 1 A 0.15", "rejected order_monitor"},
      {"0.30", "0.35", "sell 1 A 0.20", "accepted, posted 1@0.30"},
      {"4.00", "4.10", "sell 1 A 2.00", "rejected order_monitor"},
      {"4.00", "4.10", "sell 1 A 2.01", "accepted, posted 1@4.00"},
      {"0.25", "0.30", "sell 1 A 0.01", "accepted, posted 1@0.25"},
  }));
  play("quote A CBOE " + bid + "x10 " + ask + "x10\n order 1 BD1 " + order + "\n ? events 1 = " + outcome);
}

TEST_CASE("SR-EMERALD-2019-13 Example 1: a married put stops at 49.90") {
  holds_as_written(stock_market + R"(
    order 1 BD1 buy  5 P+100X 49.89
    order 2 BD2 sell 5 P+100X 49.85 long
    order 3 BD3 buy  5 P+100X 49.90
    ? events 1  = rejected parity
    ? events 2  = accepted, posted 5@49.90
    ? collars 2 = mpc 49.54, parity 49.90
    ? fills 3   = 5@49.90 BD2
  )");
}

TEST_CASE("SR-EMERALD-2019-13 Example 2: a buy-write stops at a debit of 40.10") {
  holds_as_written(stock_market + R"(
    order 1 BD1 buy 5 D-100X -40.20 long
    order 2 BD2 buy 5 100X-D  40.20
    order 3 BD3 buy 5 D-100X -40.00 long
    ? events 1 = rejected parity
    ? events 2 = accepted, posted 5@40.10
    ? fills 2  = 5@40.10 BD3
    ? fills 3  = 5@-40.10 BD2
  )");
}

TEST_CASE("SR-EMERALD-2019-14: the temporary collar's example") {
  holds_for_both_sides(R"(
        quote A EMERALD 1.00x10 6.50x10
        quote B EMERALD 2.90x10 3.30x10
        quote A CBOE    6.00x10 6.30x10
        quote B CBOE    3.00x10 3.30x10
        prime 1 CU9 buy  500 A-B 3.00
    @20 order 2 BD1 sell 200 A-B 2.95 aoc
    @30 order 3 MM1 sell 200 A-B 2.90 aoc equote
    @40 order 5 BD2 buy   10 A-B 2.00 aoc
    @50 order 4 CU1 sell 100 A-B 2.70 aoc
    ? collars 4 = tmpc 2.75
    ? collars 5 = tmpc 3.25
    ? fills 1   = 100@2.75 CU1, 200@2.90 MM1, 200@2.95 BD1
    ? auctions  = cprime 1 500@3.00 100ms timer filled 500
  )");
}

// SR-MIAX-2018-36, Amendment 1, gives the same three examples for MIAX Options.
TEST_CASE("SR-EMERALD-2019-14 and SR-MIAX-2018-36: the cLEP's examples") {
  const std::string venue = GENERATE("EMERALD", "MIAX");
  const std::string book = "set venue " + venue + R"(
    quote A )" + venue + R"( 4.00x10 5.00x10
    quote B )" + venue + R"( 2.00x10 2.50x10
    quote A CBOE 4.05x10 4.15x10
    quote B CBOE 2.30x10 2.40x10
    order 1 BD1 sell 10 A-B 1.90
  )";
  SECTION("Example 1: an unrelated order fills the remainder when the auction ends") {
    holds_for_both_sides(book + R"(
          order 2 BD2 buy  20 A-B 2.25
      @50 order 3 BD3 sell 10 A-B 2.10
      ? book A-B  = buy 10@2.10 BD2, sell 10@2.10 BD3
      ? collars 2 = mpc 2.10
      ? events 2  = accepted, posted 10@2.10
      ? fills 2   = 10@1.90 BD1, 10@2.10 BD3
      ? auctions  = clep 2 10@2.10 200ms timer filled 10
    )");
  }
  SECTION("Example 2: with no response it posts at its limit") {
    holds_for_both_sides(book + R"(
      order 2 BD2 buy 20 A-B 2.25
      ? events 2 = accepted, posted 10@2.10, posted 10@2.25
      ? fills 2  = 10@1.90 BD1
      ? auctions = clep 2 10@2.10 200ms timer filled 0
    )");
  }
  SECTION("Example 3: a second auction at the next collar") {
    holds_for_both_sides(book + R"(
      order 2 BD2 buy 20 A-B 2.45
      ? collars 2 = mpc 2.10, mpc 2.35, mpc 2.60
      ? events 2  = accepted, posted 10@2.10, posted 10@2.35, posted 10@2.45
      ? auctions  = clep 2 10@2.10 200ms timer filled 0, clep 2 10@2.35 200ms timer filled 0
    )");
  }
}

TEST_CASE("SR-EMERALD-2022-25: the cAOAO example") {
  holds_for_both_sides(tight_market + R"(
        order 1 BD1 buy  20 A-B 1.07 aoao
    @10 order 2 BD2 sell 10 A-B 1.07 aoc
    @20 order 3 BD3 sell  5 A-B 1.07 aoc
    ? fills 1  = 10@1.07 BD2, 5@1.07 BD3
    ? events 1 = accepted, cancelled 5 auction_remainder
  )");
}

TEST_CASE("SR-EMERALD-2022-25: a cPRIME beyond the collar of 3.75") {
  const std::string cprime = "prime 1 CU1 buy 50 A+B 3.80\n";
  SECTION("Example 1A: rejected before the change") {
    holds_for_both_sides("set date 2022-08-11" + cprime_market + cprime + "? events 1 = rejected collar");
  }
  SECTION("Examples 1B and 2A: auctioned after it, inside the icEBBO") {
    holds_for_both_sides("set date 2022-08-12" + cprime_market + cprime + "? fills 1 = 50@3.80 INIT");
  }
  SECTION("Example 2B: rejected outside the icEBBO of 3.00 x 3.75") {
    holds_for_both_sides(cprime_market + "quote B EMERALD 2.00x10 2.25x10\n" + cprime +
                         "? events 1 = rejected outside_implied_market");
  }
}

TEST_CASE("SR-EMERALD-2022-25 Example 1: PRIME allocation") {
  holds_for_both_sides(R"(
        quote A CBOE 1.15x100 1.25x100
        maker A MM3  1.15x100 1.25x100
        prime 1 CU9 buy  50 A 1.20
    @10 order 2 MM1 sell 10 A 1.18 aoc equote
    @30 order 3 BD4 sell 10 A 1.18 aoc
    @50 order 4 CU1 sell 15 A 1.18 aoc
    @75 order 5 MM3 sell 20 A 1.18 aoc equote
    ? fills 1  = 15@1.18 CU1, 20@1.18 MM3, 8@1.18 MM1, 7@1.18 BD4
    ? fills 9  =
    ? auctions = prime 1 50@1.20 100ms timer filled 50
  )");
}

TEST_CASE("SR-EMERALD-2022-25 Example 2: a swept maker comes first among makers") {
  holds_for_both_sides(R"(
        quote A CBOE 1.15x200 1.17x200
        maker A MM3  1.15x100 1.17x10
        prime 1 CU9 buy  50 A 1.20 iso
    @10 order 2 MM1 sell 10 A 1.18 aoc equote
    @30 order 3 BD4 sell 10 A 1.18 aoc
    @40 order 4 CU1 sell 15 A 1.18 aoc
    @65 order 5 MM3 sell 40 A 1.18 aoc equote
    ? fills 1  = 10@1.17 MM3, 15@1.18 CU1, 25@1.18 MM3
    ? auctions = iso_prime 1 40@1.20 100ms timer filled 40
  )");
}

TEST_CASE("SR-EMERALD-2022-25 Example 3: then a maker quoting at the start price") {
  holds_for_both_sides(R"(
        quote A CBOE 1.15x100 1.17x100
        maker A MM1  1.15x10  1.17x10
        maker A MM2  1.15x20  1.20x20
        maker A MM3  1.15x20  1.21x20
        prime 1 CU9 buy  50 A 1.20 iso
    @10 order 2 MM4 sell 30 A 1.18 aoc equote
    @30 order 3 MM3 sell 20 A 1.19 aoc equote
    @75 order 4 MM2 sell 20 A 1.19 aoc equote
    ? fills 1 = 10@1.17 MM1, 30@1.18 MM4, 10@1.19 MM2
  )");
}

TEST_CASE("SR-EMERALD-2022-25 Example 4: a maker with no priority quote shares with the rest") {
  holds_for_both_sides(R"(
        quote A CBOE 1.15x200 1.17x200
        maker A MM3  1.15x100 1.17x10
        prime 1 CU9 buy  50 A 1.20 iso
    @10 order 2 MM1 sell 20 A 1.18 aoc equote
    @30 order 3 BD4 sell 20 A 1.18 aoc
    @40 order 4 CU1 sell 15 A 1.18 aoc
    @65 order 5 MM3 sell 20 A 1.18 aoc equote
    ? fills 1 = 10@1.17 MM3, 15@1.18 CU1, 20@1.18 MM3, 3@1.18 MM1, 2@1.18 BD4
  )");
}

}  // namespace tapewatch::test
