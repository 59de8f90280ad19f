#include "db/read/comparison.hpp"

#include "tests/db/busy_day.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

DayPair main_and_test(const std::string& db) {
  return pair_days(open_database(db), "main", "test", {}).at(0);
}

Rows changes_in(const std::string& db) {
  Rows lines;
  for_each_change(open_database(db), main_and_test(db), [&](const Change& change) {
    lines.push_back(std::string(name(change.thing)) + " " + std::string(name(change.kind())) + "|" +
                    change.member + "|" + change.id + "|" + change.before + "|" + change.after);
  });
  return lines;
}

}  // namespace

TEST_CASE("a comparison lists what appears, vanishes and changes") {
  const TempFolder folder;
  const TicketRef order = sample_ticket("C1", "BD2", Side::buy, call_spread);
  busy_day().store(folder / "day.db");
  SampleRun{.label = "test",
            .settings = R"({"rules":{"mpc_setting":0.25,"clep":false}})",
            .outcomes = {accepted(order),
                         OrderEvent{order->received, order, OrderEventKind::cancelled, {}, 10, "collar"},
                         accepted(sample_ticket("R1", "BD3", Side::sell, call_spread))},
            .findings = {sample_alert("a2")}}
      .store(folder / "day.db");

  CHECK(
      changes_in(folder / "day.db") ==
      Rows{
          "setting appears||rules.clep||false",
          "alert appears|BD1|a2||iso_trade_through, score 50, high confidence: BD1 traded through CBOE",
          "alert vanishes|BD2|a1|collar_breach, score 70, high confidence: BD2 was filled beyond its collar|",
          "auction vanishes|BD2|C1|clep of 10 at 2.10 filled 4 in 200 ms (timer)|",
          "fill vanishes|BD2|C1|buy 4 at 2.10 against BD3|",
          "fill vanishes|BD3|R1|sell 4 at 2.10 against BD2|",
          ("order changes|BD2|C1|accepted 10 at 2.25; request_rejected 0 (in_auction); posted 6 at 2.25; "
           "expired 6 (close)|"
           "accepted 10 at 2.25; cancelled 10 (collar)")});
  CHECK(main_and_test(folder / "day.db").same_inputs());
}

TEST_CASE("a model that agrees with the record is no change, whatever it calls the auction") {
  const TempFolder folder;
  SampleRun what_if = busy_day();
  what_if.label = "test";
  for (Outcome& outcome : what_if.outcomes) {
    if (auto* fill = std::get_if<Fill>(&outcome)) fill->basis = Basis::modelled;
    if (auto* auction = std::get_if<Auction>(&outcome)) auction->auction_id = "derived";
  }
  SampleRun{.label = "test", .settings = "{}"}.store(folder / "day.db");
  what_if.store(folder / "day.db");
  busy_day().store(folder / "day.db");
  CHECK(changes_in(folder / "day.db").empty());
  CHECK(main_and_test(folder / "day.db").runs_passed_over == 1);
}

TEST_CASE("a comparison knows when its sides did not read the same day") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  SampleRun{}.store(db);
  SampleRun{.date = "2023-03-16", .label = "test"}.store(db);
  CHECK_THROWS_WITH(main_and_test(db), contains("do not both have a run"));
  SampleRun{.label = "test", .shard = {1, 2}}.store(db);
  CHECK_FALSE(main_and_test(db).same_inputs());
  SampleRun{.label = "test", .shard = {0, 2}}.store(db);
  CHECK(main_and_test(db).same_inputs());
  SampleRun{.label = "test", .digest = "other"}.store(db);
  CHECK_FALSE(main_and_test(db).same_inputs());
}

}  // namespace tapewatch::test
