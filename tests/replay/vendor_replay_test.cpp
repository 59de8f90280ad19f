
#include "replay/replay.hpp"
#include "tests/db/sample_runs.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test::vendor_replay {
namespace {

const std::string columns =
    "time,type,instrument,bid,bid_size,bid_venue,ask,ask_size,ask_venue,id,member,side,size,price,flags,tif,"
    "venue,state\n";

Rows replayed(const std::string& events, const std::string& query) {
  const TempFolder folder;
  Ledger ledger;
  replay({.merge = {.inputs = {folder.write("events.csv", columns + events)}}, .database = folder / "day.db"},
         {}, ledger);
  CHECK_FALSE(ledger.input(0).damaged);
  return rows(folder / "day.db", query);
}

}  // namespace

TEST_CASE("the NBBO serves the Order Monitor and the collar, whichever venue it names") {
  const std::string venue = GENERATE("CBOE", "EMERALD", "");
  const std::string events =
      "2023-03-15T10:00:00,nbbo,XYZ230421C00050000,3.00,10," + venue + ",3.20,10," + venue + "\n" +
      "2023-03-15T10:00:00,nbbo,XYZ230421C00055000,1.35,," + venue + ",1.50,," + venue + "\n" +
      "2023-03-15T10:00:01,order,XYZ230421C00050000,,,,,,,1,BD1,buy,1,4.80,,ioc\n"
      "2023-03-15T10:00:02,order,XYZ230421C00050000,,,,,,,2,BD1,buy,1,4.79,,ioc\n"
      "2023-03-15T10:00:03,order,B 1 XYZ230421C00050000 / S 1 XYZ230421C00055000,,,,,,,3,BD1,buy,1,1.60\n"
      "2023-03-15T10:00:04,report,,,,,,,,1,BD1,,,,,,,accepted\n";
  // Rule 519(a)(3): 3.20 + 3.20 / 2. Rule 518.05(f): 3.20 - 1.35 + 0.25.
  CHECK(replayed(events, "SELECT order_id FROM order_events WHERE reason = 'order_monitor'") == Rows{"1"});
  CHECK(replayed(events, "SELECT printf('%.2f', price) FROM collars WHERE kind = 'mpc'") == Rows{"2.10"});
}

TEST_CASE("a route never reaches the home book, and nor does what follows it") {
  const std::string events =
      "2023-03-15T10:00:01,route,XYZ230421C00050000,,,,,,,1,BD1,buy,5,3.20,iso,,CBOE\n"
      "2023-03-15T10:00:02,report,,,,,,,,1,BD1,,2,3.20,,,,fill\n"
      "2023-03-15T10:00:03,cancel,,,,,,,,1,BD1\n";
  CHECK(replayed(events,
                 "SELECT 1 FROM orders UNION ALL SELECT 2 FROM fills UNION ALL SELECT 3 FROM unlinked UNION "
                 "ALL SELECT 4 FROM refused_requests")
            .empty());
}

TEST_CASE("a day ISO that rested lawfully answers again only for a replace that reaches further") {
  const auto [terms, alerts] =
      GENERATE(table<std::string, Rows>({{"2,", {}}, {",3.16", {"iso_trade_through"}}}));
  const std::string events =
      "2023-03-15T10:00:00,quote,XYZ230421C00050000,3.00,10,,3.20,10,,,,,,,,,CBOE\n"
      "2023-03-15T10:00:05,order,XYZ230421C00050000,,,,,,,1,BD1,buy,5,3.15,iso,day\n"
      "2023-03-15T10:00:06,quote,XYZ230421C00050000,3.00,10,,3.10,10,,,,,,,,,CBOE\n"
      "2023-03-15T10:00:09,replace,,,,,,,,1,BD1,," +
      terms + "\n";
  CHECK(replayed(events, "SELECT detector FROM alerts") == alerts);
}

}  // namespace tapewatch::test::vendor_replay
