#include "tests/engine/exchange/markets.hpp"
#include "tests/engine/exchange/script.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {

TEST_CASE("Which orders start a Complex Auction, and at what price") {
  const auto [order, auctions] = GENERATE(table<std::string, std::string>({
      {"1.06 aoa", "complex 1 20@1.06 200ms timer filled 0"},
      {"1.05 aoa", ""},
      {"1.06", ""},
      {"1.06 aoa ioc", ""},
      {"1.20 aoa", "complex 1 20@1.10 200ms timer filled 10"},
      {"market aoa", "complex 1 20@1.10 200ms timer filled 10"},
      {"market", ""},
  }));
  holds_for_both_sides(tight_market + "order 1 BD1 buy 20 A-B " + order + "\n ? auctions = " + auctions);
}

TEST_CASE("An order must better the Strategy Book to start one") {
  holds_for_both_sides(tight_market + R"(
    order 1 BD1 buy 5 A-B 1.07
    order 2 BD2 buy 5 A-B 1.07 aoa
    order 3 BD3 buy 5 A-B 1.07 aoao
    ? auctions =
    ? events 2 = accepted, posted 5@1.07
    ? events 3 = accepted, cancelled 5 not_auction_eligible
  )");
}

TEST_CASE("A Complex Auction's one price") {
  const auto [first, second, fills] = GENERATE(table<std::string, std::string, std::string>({
      // No imbalance: the midpoint, rounded toward the dcEBBO's 1.05.
      {"10 A-B 1.03", "10 A-B 1.04", "10@1.06 BD2, 10@1.06 BD3"},
      {"10 A-B 1.03", "10 A-B 1.05", "10@1.06 BD2, 10@1.06 BD3"},
      {"10 A-B 1.00", "10 A-B 1.01", "10@1.05 BD2, 10@1.05 BD3"},
      // Too few sellers: the last one's limit. Too many: the buyer's.
      {"10 A-B 1.03", " 5 A-B 1.05", "10@1.05 BD2, 5@1.05 BD3"},
      {"15 A-B 1.03", "15 A-B 1.05", "15@1.08 BD2, 5@1.08 BD3"},
      // Never outside the dcEBBO.
      {" 5 A-B 0.90", " 5 A-B 1.09", "5@1.00 BD2"},
      // A response counts for no more than the 20 auctioned.
      {"90 A-B 1.08", "20 A-B 1.08", "10@1.08 BD2, 10@1.08 BD3"},
  }));
  holds_for_both_sides(tight_market + "order 1 BD1 buy 20 A-B 1.08 aoa\n order 2 BD2 sell " + first +
                       " aoc\n order 3 BD3 sell " + second + " aoc\n ? fills 1 = " + fills);
}

TEST_CASE("A midpoint on the dcEBBO's own midpoint rounds the debit up") {
  holds_as_written(R"(
    quote A EMERALD 3.00x10 3.06x10
    quote B EMERALD 1.95x10 2.00x10
    order 1 BD1 buy  20 A-B 1.08 aoa
    order 2 BD2 sell 20 A-B 1.03 aoc
    ? fills 1 = 20@1.06 BD2
  )");
}

TEST_CASE("At one price: earlier legs, customers, makers, the rest, later legs") {
  const auto [size, fills] = GENERATE(table<std::string, std::string>({
      {"12", "10@1.10 -, 2@1.10 CU1"},
      {"22", "10@1.10 -, 5@1.10 CU1, 5@1.10 MM1, 2@1.10 BD2"},
      {"27", "10@1.10 -, 2@1.10 -, 5@1.10 CU1, 5@1.10 MM1, 5@1.10 BD2"},
  }));
  holds_for_both_sides(tight_market + "order 1 BD1 buy " + size + R"( A-B 1.10 aoa
    order 2 BD2 sell 5 A-B 1.10 aoc
    order 3 MM1 sell 5 A-B 1.10 aoc equote
    order 4 CU1 sell 5 A-B 1.10 aoc
    quote A EMERALD 3.00x10 3.05x30
    quote B EMERALD 1.95x30 2.00x10
    ? fills 1 = )" + fills);
}

TEST_CASE("Others join a running auction, and responses may be withdrawn and then expire") {
  holds_for_both_sides(tight_market + R"(
        order 1 BD1 buy  10 A-B 1.07 aoa
    @10 order 2 BD2 buy  10 A-B 1.08 aoao
    @20 order 3 BD3 sell  4 A-B 1.07
    @30 order 4 BD4 sell  9 A-B 1.07 aoc
    @40 cancel 4 BD4
    @50 order 5 BD5 sell  3 A-B 1.07 ioc
    @60 order 6 BD6 sell  3 A-B 1.09 aoc
    @70 order 7 BD7 sell  3 A-B 1.09 ioc
    ? auctions  = complex 1 10@1.07 200ms timer filled 7
    ? collars 3 = mpc 0.75
    ? fills 2   = 4@1.07 BD3, 3@1.07 BD5
    ? events 1  = accepted, posted 10@1.07
    ? events 2  = accepted, cancelled 3 auction_remainder
    ? events 6  = accepted, expired 3 auction_ended
    ? events 7  = accepted, cancelled 3 ioc
  )");
}

TEST_CASE("The close ends a Complex Auction, or under the earlier rule keeps it from starting") {
  const auto [setting, time, auctions] = GENERATE(table<std::string, std::string, std::string>({
      {"date 2023-03-15", "15:59:59.960", "complex 1 5@1.07 40ms close filled 5"},
      {"date 2023-03-15", "15:59:59.800", "complex 1 5@1.07 200ms timer filled 5"},
      {"date 2023-11-24", "12:59:59.960", "complex 1 5@1.07 40ms close filled 5"},
      {"auctions_until_close off", "15:59:58.000", ""},
      {"auctions_until_close off", "15:59:57.999", "complex 1 5@1.07 200ms timer filled 5"},
  }));
  holds_for_both_sides("set " + setting + tight_market + "@" + time + R"( order 1 BD1 buy 5 A-B 1.07 aoa
    order 2 BD2 sell 5 A-B 1.07 aoc
    ? auctions = )" + auctions);
}

TEST_CASE("Nothing trades in a Complex Auction that ends in a wide market") {
  holds_for_both_sides(tight_market + R"(
    order 1 BD1 buy  5 A-B 1.07 aoa
    quote A EMERALD 1.00x10 7.00x10
    order 2 BD2 sell 5 A-B 1.07 aoc
    ? collars 2 =
    ? auctions  = complex 1 5@1.07 200ms timer filled 0
    ? events 1  = accepted, posted 5@1.07
  )");
}

TEST_CASE("A resting order with no collar gets a temporary one for a cPRIME") {
  holds_for_both_sides(R"(
    quote A EMERALD 1.00x10 6.50x10
    quote B EMERALD 2.90x10 3.30x10
    order 2 BD2 sell 5 A-B 3.10
    prime 1 CU1 buy  5 A-B 3.00
    ? collars 2 = tmpc 2.75
  )");
}

TEST_CASE("Resting orders start auctions at the opening, and on evaluation at an interval") {
  holds_for_both_sides("set iip_pct 50\n @09:29:00" + tight_market + R"(
    order 1 BD1 buy 5 A-B 1.05
    @09:31:00 quote A EMERALD 3.00x20 3.05x20
    ? auctions = complex 1 5@1.05 200ms timer filled 0
  )");
  holds_for_both_sides("set rip_pct 50" + tight_market + R"(
          order 1 BD1 buy 5 A-B 1.04
    @100  quote A EMERALD 3.00x20 3.05x20
    @200  quote A EMERALD 3.00x10 3.03x10
    @1199 quote A EMERALD 3.00x20 3.03x20
    @1200 quote A EMERALD 3.00x30 3.03x30
    @1210 order 2 BD2 sell 5 A-B 1.04 aoc
    ? auctions = complex 1 5@1.04 200ms timer filled 0, complex 1 5@1.04 200ms timer filled 5
  )");
}

TEST_CASE("A market order's cLEP ends at the icEBBO") {
  holds_for_both_sides(collar_market + R"(
    order 1 BD1 buy 5 A-B market
    ? collars 1 = mpc 2.10, mpc 2.35, mpc 2.60, mpc 2.85, mpc 3.10
    ? events 1  = accepted, posted 5@2.10, posted 5@2.35, posted 5@2.60, posted 5@2.85, posted 5@3.00
  )");
}

TEST_CASE("A market order that empties a leg waits at its collar for the next quote") {
  holds_for_both_sides(tight_market + R"(
          quote A EMERALD 3.00x50 3.05x50
          order 1 BD1 buy 15 A-B market
    @5000 quote B EMERALD 1.94x10 2.00x10
    ? events 1 = accepted, posted 5@1.35
    ? fills 1  = 10@1.10 -, 5@1.11 -
    ? auctions =
  )");
}

TEST_CASE("Nothing trades beyond the collar until it has stepped") {
  holds_for_both_sides(collar_market + R"(
        order 1 BD1 sell 4 A-B 2.20
        order 2 BD2 buy 10 A-B 2.45
    @50 order 3 BD3 sell 6 A-B 2.11 aoc
    ? fills 2  = 4@2.20 BD1
    ? events 3 = accepted, expired 6 auction_ended
    ? auctions = clep 2 10@2.10 200ms timer filled 0, clep 2 6@2.35 200ms timer filled 0
  )");
}

TEST_CASE("A cLEP allocates first by original limit, and steps every order that it exposed") {
  holds_for_both_sides(collar_market + R"(
        order 1 CU1 buy  5 A-B 2.20
    @10 order 2 BD2 buy  9 A-B 2.30
    @20 order 3 BD3 sell 5 A-B 2.10 aoc
    ? fills 3   = 5@2.10 BD2
    ? events 2  = accepted, posted 9@2.10, posted 4@2.30
    ? auctions  = clep 1 5@2.10 200ms timer filled 5
  )");
}

TEST_CASE("What is not auctioned at its collar, or not for long") {
  const auto [setting, order, events] = GENERATE(table<std::string, std::string, std::string>({
      {"clep on", "2.10", "accepted, posted 5@2.10"},
      {"clep on", "2.10 ioc", "accepted, cancelled 5 ioc"},
      {"clep on", "2.11 ioc", "accepted, cancelled 5 collar"},
      {"clep on", "2.45 ioc equote", "accepted, posted 5@2.10, posted 5@2.35, cancelled 5 equote"},
      {"clep off", "2.11", "accepted, cancelled 5 collar"},
      {"date 2019-03-05", "market", "accepted, cancelled 5 collar"},
      {"mpc_setting 0.00", "2.45", "accepted, posted 5@1.85, cancelled 5 collar"},
      {"mpc_setting 0.00", "market", "accepted, posted 5@1.85, cancelled 5 collar"},
  }));
  holds_for_both_sides("set " + setting + collar_market + "order 1 BD1 buy 5 A-B " + order +
                       "\n ? events 1 = " + events);
}

TEST_CASE("A managed order is auctioned when the icEBBO moves past its collar") {
  holds_for_both_sides(tight_market + R"(
    order 1 BD1 buy 5 A-B 1.40 no_leg
    quote A EMERALD 3.40x10 3.45x10
    ? events 1 = accepted, posted 5@1.10, posted 5@1.35, posted 5@1.40
    ? auctions = clep 1 5@1.35 200ms timer filled 0
  )");
}

TEST_CASE("A halt ends a cLEP auction, and the ladder goes on from there at the reopening") {
  holds_for_both_sides(collar_market + R"(
         order 1 BD1 buy 5 A-B 2.25
    @70  status halted
    @900 status open
    ? events 1 = accepted, posted 5@2.10, posted 5@2.25
    ? auctions = clep 1 5@2.10 70ms halt filled 0, clep 1 5@2.10 200ms timer filled 0
  )");
}

TEST_CASE("Only an attributable order's notice shows its member") {
  const auto notice = [](const std::string& flags) {
    const Played played = play(tight_market + "order 1 BD1 buy 5 A-B 1.07 " + flags);
    for (const Outcome& outcome : played.outcomes) {
      if (const auto* started = std::get_if<AuctionStarted>(&outcome)) return started->auction.why.detail;
    }
    return std::string();
  };
  const std::string cause =
      "limit 1.07 improves the dcEBBO 1.00 x 1.10 by 0.07, at least 60% of the spread 0.10";
  CHECK(notice("aoa") == cause);
  CHECK(notice("aoa attributable") == cause + "; the notice shows BD1");
}

TEST_CASE("A ladder's auctions carry their rule, arithmetic and place, in the order's own sign") {
  const std::string steps =
      collar_market + "order 1 BD1 buy 5 A-B 2.45\n @10 order 2 BD2 sell 2 A-B 2.10 aoc";
  const auto only = []<typename Kind>(const Played& played, std::vector<Kind>& found) {
    for (const Outcome& outcome : played.outcomes) {
      if (const auto* each = std::get_if<Kind>(&outcome)) found.push_back(*each);
    }
  };
  std::vector<Collar> collars;
  std::vector<Collar> reversed_collars;
  std::vector<Auction> auctions;
  std::vector<Auction> among_others;
  only(play(steps), collars);
  only(play(steps, {.reversed = true}), reversed_collars);
  only(play(steps), auctions);
  only(play("order 7 BD7 buy 1 Z 1.00" + steps), among_others);

  CHECK(collars.at(0).why.rule == "518.05(f)(3)");
  CHECK(collars.at(0).why.detail == "collar 2.10 = cNBO 1.85 + 0.25");
  CHECK(reversed_collars.at(0).why.detail == "collar -2.10 = cNBB -1.85 - 0.25");
  REQUIRE(auctions.size() == 2);
  CHECK(auctions[0].national == PriceRange{165_cents, 185_cents});
  CHECK(auctions[0].responses.at(0).ticket->order.member == "BD2");
  CHECK(auctions[0].allocations.at(0).size == 2);
  CHECK(auctions[1].step == 2);
  CHECK(auctions[1].ladder_id == auctions[0].auction_id);
  CHECK(auctions[1].auction_id != auctions[0].auction_id);
  CHECK(among_others.at(1).auction_id == auctions[1].auction_id);
}

}  // namespace tapewatch::test
