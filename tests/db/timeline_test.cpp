#include "db/timeline/timeline.hpp"

#include <map>

#include "tests/db/busy_day.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

Timeline timeline_of(const SampleRun& run, const TimelineQuery& query) {
  const TempFolder folder;
  run.store(folder / "day.db");
  return read_timeline(open_database(folder / "day.db"), query);
}

/// Such as "received 1, accepted 1".
std::string outline_of(const Timeline& timeline) {
  std::string outline;
  for (const TimelineEntry& entry : timeline.entries) {
    outline +=
        (outline.empty() ? "" : ", ") + entry.kind + (entry.order_id.empty() ? "" : " " + entry.order_id);
  }
  return outline;
}

}  // namespace

TEST_CASE("an order's timeline reads as sentences, each with its rule") {
  const std::string spread = to_string(call_spread);
  Rows sentences;
  for (const TimelineEntry& entry : timeline_of(busy_day(), {.id = "C1"}).entries)
    sentences.push_back(entry.text);
  CHECK(sentences ==
        Rows{"BD2's order C1 arrived: buy 10 of " + spread + " at 2.25 (broker_dealer, day)",
             "BD2's order C1 was accepted",
             "BD2's order C1 was given its collar 2.10 = cNBO 1.85 + 0.25, Rule 518.05(f)",
             "cLEP auction A1 (step 1) started for BD2's order C1, to buy 10 of " + spread +
                 " at 2.10 within 200 ms, Rule 518(e)",
             "BD3's order R1 responded to auction A1 after 50 ms: sell 4 at 2.10",
             "BD2's order C1 had a cancel or replace refused (in_auction)",
             "cLEP auction A1 ran out its timer after 200 ms, and 4 traded in it",
             "The model allocates 4 at 2.10 to BD3's order R1 (tier other)",
             ("BD2's order C1 did not fill 6 in auction A1: the inputs show no more interest that could "
              "trade with it"),
             "BD2's order C1 bought 4 at 2.10 against BD3's order R1 in auction A1, Rule 518(d)(7)",
             "BD2's order C1 was posted for 6 at 2.25",
             "The exchange printed 4 of " + spread + " at 2.10 on cToM as trade T1 (type S)",
             "The record differs from the model on BD2's order C1 (price): expected 2.05; observed 2.10",
             "Alert a1 (collar_breach, score 70): BD2 was filled beyond its collar, Rule 1401",
             "BD2's order C1 expired with 6 left (close)",
             ("BD2's order C1 did not fill 6 on the book: the venue printed at its price, 2.25, but the "
              "inputs name no order that ranked ahead")});
}

TEST_CASE("an auction and a strategy in any spelling tell of every order in them") {
  const TimelineQuery query =
      GENERATE(TimelineQuery{.subject = TimelineSubject::auction, .id = "A1"},
               TimelineQuery{.subject = TimelineSubject::instrument,
                             .id = "b 1 XYZ   230421C00055000 / s 1 XYZ230421C00050000"});
  CHECK(
      outline_of(timeline_of(busy_day(), query)) ==
      "received C1, accepted C1, collar C1, auction_start C1, received R1, accepted R1, response R1, "
      "request_rejected C1, auction_end C1, allocation R1, unfilled C1, fill C1, fill R1, posted C1, print, "
      "difference C1, alert C1, expired C1");
}

TEST_CASE("a fill that was stored late takes its place among events of the same instant") {
  const TicketRef resting = sample_ticket("1", "BD1");
  const TicketRef taker = sample_ticket("2", "BD2", Side::sell);
  const Timestamp now = resting->received;
  const SampleRun run{
      .outcomes = {accepted(resting, 1),
                   OrderEvent{.time = now, .ticket = resting, .kind = OrderEventKind::posted, .step = 2},
                   accepted(taker, 3),
                   OrderEvent{.time = now, .ticket = taker, .kind = OrderEventKind::cancelled, .step = 6},
                   Fill{.time = now, .ticket = taker, .contra = resting, .modelled = ModelMoment{now, 4}},
                   Fill{.time = now, .ticket = resting, .contra = taker, .modelled = ModelMoment{now, 5}}}};
  CHECK(outline_of(timeline_of(run, {.subject = TimelineSubject::instrument, .id = to_string(call_50)})) ==
        "received 1, accepted 1, posted 1, received 2, accepted 2, fill 2, fill 1, cancelled 2");
}

TEST_CASE("an order's timeline follows its replacements, and no other member's") {
  ModelStep step = 0;
  const auto replacing = [&](const char* id, const char* member, const char* replaced) {
    auto ticket = std::make_shared<Ticket>(*sample_ticket(id, member));
    ticket->replaces = replaced;
    return accepted(ticket, step += 2);
  };
  const SampleRun run{.outcomes = {replacing("1", "BD1", ""), replacing("2", "BD1", "1"),
                                   replacing("3", "BD1", "2"), replacing("4", "BD2", "3"),
                                   replacing("2", "BD2", "")}};
  CHECK(outline_of(timeline_of(run, {.id = "2", .member = "BD1"})) ==
        "received 1, accepted 1, received 2, accepted 2, received 3, accepted 3");
  CHECK(timeline_of(run, {.id = "2"}).entries.size() == 8);
}

TEST_CASE("a limit gives the first entries of the period, and says whether there are more") {
  const TempFolder folder;
  busy_day().store(folder / "day.db");
  const Database db = open_database(folder / "day.db");
  TimelineQuery query{.subject = TimelineSubject::instrument, .id = to_string(call_spread)};
  const std::string whole = outline_of(read_timeline(db, query));
  for (const std::int64_t limit : {1, 2, 17, 18}) {
    query.limit = limit;
    const Timeline part = read_timeline(db, query);
    CHECK(std::ssize(part.entries) == limit);
    CHECK(whole.starts_with(outline_of(part)));
    CHECK(part.cut_short == (limit < 18));
  }
  query.since = eastern("10:00:01");
  CHECK(outline_of(read_timeline(db, query)) == "expired C1");
}

TEST_CASE("an instrument's period shows what earlier orders did in it, however many there are") {
  const int idle_orders = GENERATE(0, 500);
  // With enough in the period, it is quicker to ask each earlier order.
  const int rows_elsewhere = GENERATE(0, 1000);
  const auto placed = [](const std::string& id, const std::string& clock,
                         const Instrument& instrument = call_50) {
    return sample_ticket(id, "BD1", Side::buy, instrument, clock);
  };
  const auto cancelled = [](const TicketRef& ticket, const std::string& clock) {
    return OrderEvent{.time = eastern(clock), .ticket = ticket, .kind = OrderEventKind::cancelled};
  };
  SampleRun run;
  std::map<std::string, TicketRef> early;
  for (const std::string id : {"event", "collar", "fill", "difference", "alert", "before", "after"})
    run.outcomes.emplace_back(accepted(early[id] = placed(id, "09:30:00")));
  const TicketRef elsewhere = placed("elsewhere", "09:30:00", call_spread);
  run.outcomes.emplace_back(accepted(elsewhere));
  for (int n = 0; n < idle_orders; ++n)
    run.outcomes.emplace_back(accepted(placed(std::to_string(n), "10:00:00")));

  run.outcomes.emplace_back(cancelled(early["before"], "10:59:59"));
  for (int n = 0; n < rows_elsewhere; ++n) {
    run.outcomes.emplace_back(cancelled(elsewhere, "11:00:00"));
    run.findings.emplace_back(sample_alert("b" + std::to_string(n)));
  }

  // Its message came late, so its ticket is stored among those of the period.
  OrderEvent late = accepted(placed("late", "10:59:59"));
  late.time = eastern("11:00:02");
  run.outcomes.insert(
      run.outcomes.end(),
      {cancelled(early["event"], "11:00:00"), Collar{.time = eastern("11:00:01"), .ticket = early["collar"]},
       late, accepted(placed("new", "11:00:03")), cancelled(elsewhere, "11:00:04"),
       accepted(placed("next", "12:00:01")), cancelled(early["after"], "12:00:02"),
       // These are concluded after the period. A quote has no row until it fills.
       Fill{.time = eastern("11:00:05"), .ticket = early["fill"]},
       Fill{.time = eastern("11:00:06"), .ticket = placed("quote", "09:45:00")},
       Difference{.time = eastern("11:00:07"), .ticket = early["difference"]}});
  Alert alert = sample_alert("a1");
  alert.time = eastern("12:00:00");
  alert.instrument = call_spread;
  alert.order_id = "alert";
  run.findings.emplace_back(alert);

  CHECK(outline_of(timeline_of(run, {.subject = TimelineSubject::instrument,
                                     .id = to_string(call_50),
                                     .since = eastern("11:00:00"),
                                     .until = eastern("12:00:00")})) ==
        "cancelled event, collar collar, accepted late, received new, accepted new, fill fill, fill quote, "
        "difference difference, alert alert");
}

TEST_CASE("a timeline of something unknown is refused by name") {
  CHECK(outline_of(timeline_of(busy_day(), {.id = "Z9"})) == "unlinked Z9");
  const auto [query, message] = GENERATE(table<TimelineQuery, std::string>({
      {TimelineQuery{.id = "C2"}, "no order 'C2'"},
      {TimelineQuery{.id = "C1", .member = "BD3"}, "no order 'C1' of member 'BD3'"},
      {TimelineQuery{.subject = TimelineSubject::auction, .id = "A2"}, "no auction 'A2'"},
      {TimelineQuery{.subject = TimelineSubject::instrument, .id = "ABC"},
       "no order, print or alert in 'ABC'"},
      {TimelineQuery{.subject = TimelineSubject::instrument, .id = "?"}, "'?' is not an OSI symbol"},
      {TimelineQuery{.scope = {"test"}, .id = "C1"}, "no run labelled 'test'"},
  }));
  CHECK_THROWS_WITH(timeline_of(busy_day(), query), contains(message));
}

}  // namespace tapewatch::test
