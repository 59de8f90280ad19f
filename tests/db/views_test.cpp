#include "tests/db/busy_day.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {

TEST_CASE("the views show a run, whether it made the database or was added to one") {
  const TempFolder folder;
  const std::string db = folder / "day.db";
  if (GENERATE(false, true)) {
    SampleRun earlier = busy_day();
    earlier.digest = "bbbb";
    earlier.store(db);
  }
  const PublishedRun run = busy_day().store(db, EarlierRuns::supersede);

  for (const auto& [query, expected] : busy_day_rows) {
    INFO(query);
    CHECK(rows(db, query) == expected);
  }
  CHECK(std::vector{run.orders, run.fills, run.auctions, run.differences} ==
        std::vector<std::int64_t>{2, 2, 1, 1});
  CHECK(run.alerts_by_detector == decltype(run.alerts_by_detector){{"collar_breach", 1}});
  CHECK(run.unserved.at(0).detector == "trade_through");
  CHECK(rows(db, "PRAGMA journal_mode") == Rows{"wal"});
  CHECK(rows(db, "PRAGMA integrity_check") == Rows{"ok"});
}

TEST_CASE("a view writes Eastern time on both sides of daylight saving") {
  const Rows times{"2006-04-02T01:59:59.999999999-05:00", "2006-04-02T03:00:00.000000000-04:00",
                   "2023-03-12T01:59:59.999999999-05:00", "2023-03-12T03:00:00.000000001-04:00",
                   "2023-11-05T01:59:59.999999999-04:00", "2023-11-05T01:00:00.000000000-05:00",
                   "2023-12-31T23:30:00.012345678-05:00"};
  SampleRun run;
  for (const std::string& time : times)
    run.outcomes.emplace_back(OrderEvent{parse_time(time), sample_ticket("1", "BD1")});
  const TempFolder folder;
  run.store(folder / "day.db");
  CHECK(rows(folder / "day.db", "SELECT time_et FROM order_events ORDER BY seq") == times);
}

TEST_CASE("a cancelled print stays among the trades, and a corrected one shows once") {
  const auto print = [](const char* clock, Price price, const char* id, TradeAction action,
                        const char* corrects = "") {
    return Print{eastern(clock), {call_50, Venue::emerald, price, 5, 'I', id, action, corrects}};
  };
  const TempFolder folder;
  SampleRun{.outcomes = {print("10:00:01", 100_cents, "", TradeAction::trade),
                         print("10:00:02", 100_cents, "", TradeAction::trade),
                         print("10:00:03", 110_cents, "7", TradeAction::trade),
                         print("10:00:04", 110_cents, "8", TradeAction::trade),
                         print("10:00:05", 100_cents, "", TradeAction::cancel),
                         print("10:00:06", 110_cents, "7", TradeAction::cancel),
                         print("10:00:07", 115_cents, "9", TradeAction::correction, "8")}}
      .store(folder / "day.db");

  CHECK(rows(folder / "day.db",
             "SELECT substr(time_et, 18, 2), price, cancelled_ns / 1000000000 % 60 FROM trades") ==
        Rows{"01|1.0|-", "02|1.0|5", "03|1.1|6", "07|1.15|-"});
  CHECK(rows(folder / "day.db", "SELECT action FROM trade_amendments") ==
        Rows{"cancel", "cancel", "correction"});
}

TEST_CASE("a corrected fill counts once, and only for its own order") {
  const TicketRef buy = sample_ticket("1", "BD1");
  const TicketRef sell = sample_ticket("1", "BD2", Side::sell);
  const auto fill = [](const TicketRef& ticket, Price price) {
    return Fill{.time = eastern("10:00:01"), .ticket = ticket, .price = price, .size = 5, .trade_id = "T1"};
  };
  const TempFolder folder;
  SampleRun{.outcomes = {fill(buy, 100_cents), fill(sell, 100_cents),
                         FillCancelled{eastern("10:05:00"), "BD1", "1", "T1"}, fill(buy, 105_cents),
                         FillCancelled{eastern("10:06:00"), "BD1", "1", "T2"}}}
      .store(folder / "day.db");

  CHECK(rows(folder / "day.db", "SELECT member, price FROM fills ORDER BY 1") == Rows{"BD1|1.05", "BD2|1.0"});
  CHECK(rows(folder / "day.db", "SELECT trade_id, price FROM cancelled_fills ORDER BY 1") ==
        Rows{"T1|1.0", "T2|-"});
}

TEST_CASE("an alert sent again replaces its fields and adds to its evidence") {
  Alert first = sample_alert("a1", 80);
  first.evidence = {{first.time, "execution", "the print"}};
  Alert again = sample_alert("a1", 40);
  again.evidence = {{first.time, "cancel", "its cancel"}};
  const TempFolder folder;
  SampleRun{.findings = {first, again}}.store(folder / "day.db");
  CHECK(rows(folder / "day.db",
             "SELECT score, role FROM alerts JOIN alert_evidence USING (alert_id) ORDER BY 2") ==
        Rows{"40|cancel", "40|execution"});
}

TEST_CASE("text is stored as it came, unless another client could not read it") {
  const auto [member, stored] = GENERATE(table<std::string, std::string>({
      {"x'); DROP TABLE run_rows; --", "x'); DROP TABLE run_rows; --"},
      {"Société\n", "Société\n"},
      {"caf\xe9", "caf\\xe9"},
      {std::string("a\0b", 3), "a\\x00b"},
  }));
  const TempFolder folder;
  SampleRun{.outcomes = {accepted(sample_ticket("1", member))}}.store(folder / "odd ?name#%41.db");
  CHECK(rows(folder / "odd ?name#%41.db", "SELECT member FROM order_events") == Rows{stored});
}

TEST_CASE("each of many short-lived orders keeps its own rows, and a long-lived one is stored once") {
  const TempFolder folder;
  const SampleRun run;
  RunWriter writer(folder / "day.db");
  run.write_to(writer);
  const TicketRef resting = sample_ticket("0", "BD1");
  writer.on_outcome(accepted(resting));
  for (int id = 1; id <= 20'000; ++id) writer.on_outcome(accepted(sample_ticket(std::to_string(id), "BD1")));
  writer.on_outcome(OrderEvent{eastern("16:00:00"), resting, OrderEventKind::expired});

  CHECK(writer.publish({run.accounts()}, EarlierRuns::keep).at(0).orders == 20'001);
  CHECK(rows(folder / "day.db", "SELECT event FROM order_events WHERE order_id + 1 != seq") ==
        Rows{"expired"});
}

}  // namespace tapewatch::test
