#include <sstream>

#include <fmt/core.h>

#include "tests/engine/exchange/markets.hpp"
#include "tests/engine/exchange/script.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {

namespace {

const std::string prime_nbbo = "quote A CBOE 1.15x100 1.25x100\n";

}  // namespace

TEST_CASE("What a PRIME must pass") {
  const auto [market, cross, outcome] = GENERATE(table<std::string, std::string, std::string>({
      {"CBOE    1.15x10 1.25x10", "50 A 1.25", "accepted"},
      {"CBOE    1.15x10 1.25x10", "50 A 1.15", "accepted"},
      {"CBOE    1.15x10 1.25x10", "50 A 1.26", "rejected stop_price"},
      {"CBOE    1.15x10 1.25x10", "50 A 1.14", "rejected stop_price"},
      {"CBOE    1.15x10 1.25x10", "50 A market", "rejected stop_price"},
      {"CBOE    1.15x10 1.25x10", "50 A 1.26 iso", "accepted"},
      {"EMERALD 1.15x10 1.25x10", "50 A 1.14 iso", "rejected stop_price"},
      {"CBOE    1.15x10 1.25x10", "50 A 1.20 post_only", "rejected post_only"},
      {"CBOE    1.15x10 1.16x10", "49 A 1.16", "rejected penny_wide"},
      {"CBOE    1.15x10 1.16x10", "49 A 1.17 iso", "rejected penny_wide"},
      {"CBOE    1.15x10 1.16x10", "50 A 1.16", "accepted"},
  }));
  holds_for_both_sides("quote A " + market + "\n prime 1 CU1 buy " + cross + "\n ? events 1 = " + outcome);
}

TEST_CASE("Order types are unavailable before their dates") {
  holds_as_written("set date 2022-07-12" + cprime_market + R"(
    prime 1 CU1 buy 50 A   1.20 iso
    prime 2 CU1 buy 50 A+B 3.40 last_priority
    order 3 BD1 buy 50 A+B 3.70 aoao
    ? events 1 = rejected unavailable
    ? events 2 = rejected unavailable
    ? events 3 = rejected unavailable
  )");
  holds_as_written("set date 2019-03-05" + stock_market + R"(
    order 1 BD1 buy 5 P+100X 50.00
    ? events 1 = rejected unavailable
  )");
}

TEST_CASE("The initiator's share at the stop price") {
  const auto [cross, responses, fills] = GENERATE(table<std::string, std::string, std::string>({
      {"52 A 1.20", "BD1 50 1.20;BD2 50 1.20;", "20@1.20 INIT, 16@1.20 BD1, 16@1.20 BD2"},
      {"52 A 1.20", "BD1 50 1.20;BD1 50 1.20;", "26@1.20 INIT, 13@1.20 BD1, 13@1.20 BD1"},
      {" 2 A 1.20", "BD1 50 1.20;BD2 50 1.20;", "1@1.20 INIT, 1@1.20 BD1"},
      {"50 A 1.20", "BD1 50 1.20;CU1 40 1.20;", "40@1.20 CU1, 10@1.20 INIT"},
      {"50 A 1.20", "BD1 20 1.19;BD2 50 1.20;BD3 50 1.20;",
       "20@1.19 BD1, 20@1.20 INIT, 5@1.20 BD2, 5@1.20 BD3"},
      {"50 A 1.20", "BD1 10 1.20;BD2 50 1.21;", "40@1.20 INIT, 10@1.20 BD1"},
      {"50 A 1.20", "BD1 500 1.20;BD2 50 1.20;", "20@1.20 INIT, 15@1.20 BD1, 15@1.20 BD2"},
      {"50 A 1.20", "BD1 10 1.10;", "10@1.15 BD1, 40@1.20 INIT"},
      {"50 A 1.20 last_priority", "BD1 45 1.20;", "45@1.20 BD1, 5@1.20 INIT"},
      {"50 A 1.20 auto_match", "BD1 10 1.18;BD2 5 1.19;",
       "10@1.18 INIT, 10@1.18 BD1, 5@1.19 INIT, 5@1.19 BD2, 20@1.20 INIT"},
      {"50 A 1.20 match_to=1.19", "BD1 10 1.18;BD2 5 1.19;",
       "10@1.18 BD1, 5@1.19 INIT, 5@1.19 BD2, 30@1.20 INIT"},
      {"50 A 1.20 auto_match", "BD1 40 1.18;", "25@1.18 INIT, 25@1.18 BD1"},
  }));
  std::string steps = prime_nbbo + "prime 1 CU9 buy " + cross + "\n";
  std::istringstream each(responses);
  std::string member;
  std::string size;
  std::string price;
  for (int id = 11; each >> member >> size && std::getline(each, price, ';'); ++id) {
    steps += fmt::format("order {} {} sell {} A {} aoc\n", id, member, size, price);
  }
  holds_for_both_sides(steps + "? fills 1 = " + fills);
}

TEST_CASE("Without price improvement, unchanged resting interest follows the initiator") {
  const std::string resting = prime_nbbo + R"(
    maker A MM1 1.15x10 1.25x10
    order 2 BD1 sell 20 A 1.20 post_only
  )";
  const std::string response = "@10 order 3 MM1 sell 50 A 1.20 aoc equote\n";
  holds_for_both_sides(resting + "prime 1 CU9 buy 50 A 1.20\n" + response +
                       "? fills 1 = 20@1.20 INIT, 20@1.20 BD1, 10@1.20 MM1");
  holds_for_both_sides(resting + "prime 1 CU9 buy 50 A 1.20 iso\n" + response +
                       "? fills 1 = 20@1.20 INIT, 30@1.20 MM1");
  holds_for_both_sides(resting + "prime 1 CU9 buy 50 A 1.20\n" + response +
                       "order 4 BD4 sell 1 A 1.19\n ? fills 1 = 1@1.19 BD4, 20@1.20 INIT, 29@1.20 MM1");
}

TEST_CASE("A sweep that fills an ISO PRIME leaves nothing to auction") {
  holds_for_both_sides(R"(
    quote A EMERALD 1.15x100 1.17x100
    prime 1 CU9 buy 50 A 1.20 iso
    ? fills 1  = 50@1.17 -
    ? events 9 = accepted, expired 50 swept
    ? auctions =
  )");
}

TEST_CASE("Only the timer, a halt or the close ends a PRIME") {
  holds_for_both_sides(prime_nbbo + R"(
         prime 1 CU9 buy 50 A 1.20
    @10  cancel 1 CU9
    @20  prime 2 CU9 buy 50 A 1.20 contra=92
    @30  order 3 BD1 sell 10 A 1.19 aoc
    @40  cancel 3 BD1
    @50  order 4 BD1 buy  10 A 1.19 aoc
    @500 prime 5 CU9 buy 50 A 1.20 contra=95
    @530 status halted
    @600 prime 6 CU9 buy 50 A 1.20 contra=96
    @700 status open
    @15:59:59.960 prime 7 CU9 buy 50 A 1.20 contra=97
    ? fills 1  = 50@1.20 INIT
    ? events 1 = accepted, request_rejected auction_in_progress
    ? events 2 = rejected auction_in_progress
    ? events 4 = accepted, expired 10 auction_ended
    ? events 6 = rejected not_trading
    ? auctions = prime 1 50@1.20 100ms timer filled 50, prime 5 50@1.20 30ms halt filled 50, prime 7 50@1.20 40ms close filled 50
  )");
}

TEST_CASE("A cPRIME starts strictly inside the icEBBO and the Strategy Book") {
  const auto [price, outcome] = GENERATE(table<std::string, std::string>({
      {"3.00", "rejected outside_implied_market"},
      {"3.01", "accepted"},
      {"3.59", "accepted"},
      {"3.60", "rejected outside_implied_market"},
  }));
  holds_for_both_sides(cprime_market + "order 2 BD1 sell 5 A+B 3.60\n prime 1 CU1 buy 5 A+B " + price +
                       "\n ? events 1 = " + outcome);
}

TEST_CASE("A cPRIME takes in unrelated orders, and ranks a maker who quotes every leg") {
  holds_for_both_sides(cprime_market + R"(
        maker A MM1 1.00x5 1.50x5
        maker B MM1 2.00x5 2.50x5
        prime 1 CU9 buy  50 A+B 3.40 last_priority
    @10 order 2 MM2 sell 30 A+B 3.40 aoc equote
    @20 order 3 MM1 sell 30 A+B 3.40 aoc equote
    @30 order 4 BD1 sell 10 A+B 3.35
    @40 prime 5 CU9 buy  50 A+B 3.30 contra=95
    ? fills 1  = 10@3.35 BD1, 30@3.40 MM1, 10@3.40 MM2
    ? events 5 = rejected auction_in_progress
  )");
}

}  // namespace tapewatch::test
