#include "tests/engine/reconcile/script.hpp"

namespace tapewatch::reconcile_test {
namespace {

/// A buys 10 from B in the model, at time 0.
void cross_two_orders(Script& day) {
  day.at(-1000).accepts("B/2", "sell 10 at 1.20");
  day.at(0).accepts("A/1", "buy 10 at 1.25");
  day.trades("A/1", "B/2", "10 at 1.20");
}

}  // namespace

TEST_CASE("With no record, the model's fills pass as modelled") {
  Script day;
  cross_two_orders(day);
  day.at(100);
  CHECK(day.fills().empty());
  day.at(101);
  CHECK(day.fills() == Lines{"A/1 10 at 1.20 with B/2 modelled", "B/2 10 at 1.20 with A/1 modelled"});
  day.finish();
  CHECK(day.differences().empty());
}

TEST_CASE("A report before or after the model's fill makes one observed row") {
  const int time = GENERATE(-50, -1, 0, 1, 50);
  CAPTURE(time);
  Script day;
  day.at(-1000).accepts("B/2", "sell 10 at 1.20");
  if (time < 0) day.at(time).report_fill("A/1", "10 at 1.20");
  day.at(0).accepts("A/1", "buy 10 at 1.25");
  day.trades("A/1", "B/2", "10 at 1.20");
  if (time >= 0) day.at(time).report_fill("A/1", "10 at 1.20");
  day.finish();
  CHECK_THAT(day.fills(), Catch::Matchers::UnorderedEquals(
                              Lines{"A/1 10 at 1.20 with B/2 observed", "B/2 10 at 1.20 with A/1 modelled"}));
  CHECK(day.differences().empty());
  CHECK(day.unlinked().empty());
  CHECK(day.corrections.empty());
}

TEST_CASE("Fills split differently are no difference, and keep their contra sides") {
  const auto [reports, rows] = GENERATE(table<Lines, Lines>({
      {{"10"}, {"A/1 4 at 1.20 with B/2 observed", "A/1 6 at 1.20 with C/3 observed"}},
      {{"6", "4"}, {"A/1 6 at 1.20 with C/3 observed", "A/1 4 at 1.20 with B/2 observed"}},
      {{"3", "7"},
       {"A/1 3 at 1.20 with B/2 observed", "A/1 1 at 1.20 with B/2 observed",
        "A/1 6 at 1.20 with C/3 observed"}},
  }));
  Script day;
  day.accepts("B/2", "sell 4 at 1.20");
  day.accepts("C/3", "sell 6 at 1.20");
  day.accepts("A/1", "buy 10 at 1.20");
  day.trades("A/1", "B/2", "4 at 1.20");
  day.trades("A/1", "C/3", "6 at 1.20");
  for (const std::string& size : reports) day.at(1).report_fill("A/1", size + " at 1.20");
  day.finish();
  Lines expected{"B/2 4 at 1.20 with A/1 modelled", "C/3 6 at 1.20 with A/1 modelled"};
  expected.insert(expected.end(), rows.begin(), rows.end());
  CHECK(day.fills() == expected);
  CHECK(day.differences().empty());
}

TEST_CASE("The trade id names the contra side, whatever the model says") {
  Script day;
  cross_two_orders(day);
  day.at(1).report_fill("A/1", "10 at 1.20", {.trade_id = "7"});
  day.report_fill("Z/9", "10 at 1.20",
                  {.trade_id = "7", .instrument = parse_instrument(call), .side = Side::sell});
  day.report_fill("Y/8", "10 at 1.20",
                  {.trade_id = "7", .instrument = parse_instrument("ABC260116C00050000")});
  day.finish();
  CHECK(day.fills() == Lines{"A/1 10 at 1.20 with Z/9 observed", "Z/9 10 at 1.20 with A/1 observed",
                             "Y/8 10 at 1.20 with nobody observed"});
  CHECK(day.all<Fill>()[0].execution == day.all<Fill>()[1].execution);
  CHECK(day.corrections == Lines{"undo B/2 10"});
}

TEST_CASE("Like fills reported in another order keep their contra sides") {
  Script day;
  day.accepts("B/2", "sell 5 at 1.20");
  day.accepts("C/3", "sell 5 at 1.20");
  day.accepts("A/1", "buy 10 at 1.20");
  day.trades("A/1", "B/2", "5 at 1.20");
  day.trades("A/1", "C/3", "5 at 1.20");
  day.at(1).report_fill("A/1", "5 at 1.20", {.trade_id = "8"});
  day.report_fill("C/3", "5 at 1.20", {.trade_id = "8"});
  day.report_fill("A/1", "5 at 1.20", {.trade_id = "7"});
  day.finish();
  CHECK(day.fills() == Lines{"B/2 5 at 1.20 with A/1 modelled", "A/1 5 at 1.20 with C/3 observed",
                             "C/3 5 at 1.20 with A/1 observed", "A/1 5 at 1.20 with B/2 observed"});
  CHECK(day.corrections.empty());
}

TEST_CASE("A fill report that disagrees is one difference, and is adopted") {
  const auto [reports, differences, fills, corrections] = GENERATE(table<Lines, Lines, Lines, Lines>({
      {{"4 at 1.22", "6 at 1.22"},
       {"price A/1: 1.20 | 1.22"},
       {"B/2 10 at 1.22 with A/1 modelled", "A/1 4 at 1.22 with B/2 observed",
        "A/1 6 at 1.22 with B/2 observed"},
       {}},
      {{"10 at 1.18"}, {"price A/1: 1.20 | 1.18"}, {"A/1 10 at 1.18 with nobody observed"}, {"undo B/2 10"}},
      {{"6 at 1.20"},
       {"size A/1: 10 | 6"},
       {"B/2 6 at 1.20 with A/1 modelled", "A/1 6 at 1.20 with B/2 observed"},
       {"undo A/1 4", "undo B/2 4"}},
      {{"12 at 1.20"},
       {"size A/1: 10 | 12"},
       {"B/2 10 at 1.20 with A/1 modelled", "A/1 10 at 1.20 with B/2 observed",
        "A/1 2 at 1.20 with nobody observed"},
       {"adopt A/1 2"}},
      {{}, {"missing_fill A/1: 10 at 1.20 | no fill"}, {}, {"undo A/1 10", "undo B/2 10"}},
  }));
  CAPTURE(reports);
  Script day;
  cross_two_orders(day);
  day.at(1).report("A/1", ReportState::accepted);
  for (const std::string& terms : reports) day.report_fill("A/1", terms);
  day.finish();
  CHECK(day.differences() == differences);
  CHECK(day.fills() == fills);
  CHECK(day.corrections == corrections);
}

TEST_CASE("A fill is missing only if its report would have been in the inputs") {
  Script day;
  SECTION("reports in another underlying prove nothing") {
    day.at(-2000).accepts("A/0", "buy 1 at 1.00", "ABC260116C00050000");
    day.report("A/0", ReportState::accepted);
    cross_two_orders(day);
    day.finish();
    CHECK(day.fills().size() == 2);
  }
  SECTION("a gap that is known in time leaves the model's fill") {
    cross_two_orders(day);
    day.report("A/1", ReportState::accepted);
    day.at(20).gap_since(0);
    day.finish();
    CHECK(day.fills().size() == 2);
  }
  SECTION("a gap that shows later withdraws the difference") {
    cross_two_orders(day);
    day.report("A/1", ReportState::accepted);
    day.at(30'000).gap_since(0);
    day.finish();
    CHECK(day.unlinked() == Lines{"absent_in_feed_gap"});
  }
  SECTION("the input ends first") {
    cross_two_orders(day);
    day.report("A/1", ReportState::accepted);
    day.finish(Milliseconds(0));
    CHECK(day.fills().size() == 2);
  }
  SECTION("a report with no size shows that something traded") {
    cross_two_orders(day);
    day.report("A/1", ReportState::fill);
    day.finish();
    CHECK(day.unlinked() == Lines{"fill_without_price_or_size"});
  }
  CHECK(day.differences().empty());
}

TEST_CASE("A late report is not a second fill") {
  Script day;
  cross_two_orders(day);
  SECTION("after the fill was thought missing") {
    day.report("A/1", ReportState::accepted);
    day.at(300).report_fill("A/1", "10 at 1.20");
    day.finish();
    CHECK(day.fills() == Lines{"B/2 10 at 1.20 with A/1 modelled", "A/1 10 at 1.20 with B/2 observed"});
    CHECK(day.corrections == Lines{"undo A/1 10", "undo B/2 10", "adopt A/1 10", "adopt B/2 10"});
  }
  SECTION("after the fill was passed on as modelled") {
    day.at(300).report_fill("A/1", "10 at 1.20");
    day.finish();
    CHECK(day.fills() == Lines{"A/1 10 at 1.20 with B/2 modelled", "B/2 10 at 1.20 with A/1 modelled"});
    CHECK(day.unlinked() == Lines{"late_report"});
  }
  CHECK(day.differences().empty());
}

TEST_CASE("Unexpected is said of an unseen order only when the flow is complete") {
  Script day;
  day.settings.input.complete_flow = GENERATE(false, true);
  day.accepts("A/1", "buy 10 at 1.20");
  day.at(1000).report_fill("A/1", "4 at 1.20");
  day.report_fill("Z/9", "3 at 2.00");
  day.at(2000).report("Z/10", ReportState::rejected);
  day.finish();
  Lines expected{"unexpected_fill A/1: no fill | 4 at 1.20"};
  if (day.settings.input.complete_flow) {
    expected.emplace_back("unexpected_fill Z/9: no fill | 3 at 2.00");
    expected.emplace_back("unexpected_reject Z/10: no such order | rejected");
  }
  CHECK(day.differences() == expected);
  CHECK(day.fills() == Lines{"A/1 4 at 1.20 with nobody observed", "Z/9 3 at 2.00 with nobody observed"});
  CHECK(day.unlinked() == Lines{"report_for_unknown_order"});
  CHECK(day.corrections == Lines{"adopt A/1 4"});
}

TEST_CASE("Rejects are held against the record") {
  Script day;
  Lines differences;
  Lines corrections;
  SECTION("both reject, the report first") {
    day.at(-1).report("A/1", ReportState::rejected);
    day.at(0).rejects("A/1", "buy 10 at 9.00");
  }
  SECTION("the exchange accepts") {
    day.rejects("A/1", "buy 10 at 9.00");
    day.at(1).report("A/1", ReportState::accepted);
    differences = {"missing_reject A/1: rejected (order_monitor) | accepted"};
    corrections = {"accept A/1"};
  }
  SECTION("the exchange says nothing to a member whom it otherwise answers") {
    day.accepts("A/0", "buy 1 at 1.00");
    day.report("A/0", ReportState::accepted);
    day.rejects("A/1", "buy 10 at 9.00");
    day.rejects("B/1", "buy 10 at 9.00");
    differences = {"missing_reject A/1: rejected (order_monitor) | no report"};
  }
  SECTION("a drop copy of fills shows no rejects") {
    cross_two_orders(day);
    day.report_fill("A/1", "10 at 1.20");
    day.rejects("A/5", "buy 10 at 9.00");
  }
  SECTION("the exchange rejects an order that the model filled in part") {
    day.accepts("A/1", "buy 10 at 1.20");
    day.trades("A/1", "", "4 at 1.20");
    day.at(1).report("A/1", ReportState::rejected);
    differences = {"unexpected_reject A/1: accepted | rejected"};
    corrections = {"remove A/1"};
  }
  SECTION("the reject is of a second order under the same id") {
    day.accepts("A/1", "buy 10 at 1.20");
    day.rejects("A/1", "buy 5 at 1.20");
    day.at(1).report("A/1", ReportState::rejected);
  }
  day.finish();
  CHECK(day.differences() == differences);
  CHECK(day.corrections == corrections);
  CHECK(day.unlinked().empty());
}

TEST_CASE("The exchange's cancel removes an order that the model still holds") {
  Script day;
  day.accepts("A/1", "buy 10 at 1.20");
  day.accepts("A/2", "buy 10 at 1.20");
  day.at(100).report("A/1", ReportState::cancelled);
  day.event(Report{.id = "2", .state = ReportState::cancelled});
  day.at(101).cancels("A/1");
  day.finish();
  CHECK(day.corrections == Lines{"remove A/2"});
  CHECK(day.differences().empty());
}

TEST_CASE("An order is forgotten once the model and the record are both done with it") {
  Script day;
  for (const char* name : {"A/1", "A/2"}) {
    day.accepts(name, "buy 10 at 1.20");
    day.report(name, ReportState::accepted);
    day.cancels(name);
  }
  day.report("A/1", ReportState::cancelled);
  day.at(60'000).report_fill("A/1", "1 at 1.20");
  day.report_fill("A/2", "1 at 1.20");
  day.finish();
  CHECK(day.all<Fill>().at(0).ticket->role == TicketRole::unseen);
  CHECK(day.differences() == Lines{"unexpected_fill A/2: no fill | 1 at 1.20"});
}

TEST_CASE("A strategy's fill counts once, whether its legs, the whole or both are reported") {
  const std::string ratio_spread = "B 1 " + call + " / S 2 " + far_call;
  const auto leg = [](const std::string& series) {
    return Report{.instrument = parse_instrument(series), .is_leg = true};
  };
  Script day;
  day.accepts("A/1", "buy 10 at 1.00", ratio_spread);
  day.trades("A/1", "", "10 at 1.00");
  day.at(1).report_fill("A/1", "10 at 5.00", leg(call));
  Lines fills{"A/1 10 at 1.00 with nobody observed"};
  Lines unlinked;
  SECTION("legs") { day.report_fill("A/1", "20 at 2.00", leg(far_call)); }
  SECTION("both") {
    day.report_fill("A/1", "20 at 2.00", leg(far_call));
    day.at(2).report_fill("A/1", "10 at 1.00");
  }
  SECTION("one leg only") {
    fills = {"A/1 10 at 1.00 with nobody modelled"};
    unlinked = {"leg_of_no_whole_fill"};
  }
  day.finish();
  CHECK(day.fills() == fills);
  CHECK(day.unlinked() == unlinked);
  CHECK(day.differences().empty());
}

TEST_CASE("A maker's executions are linked by member, series and side") {
  const Report sold{.instrument = parse_instrument(call), .side = Side::sell};
  Script day;
  day.accepts("MM/", "sell 50 at 1.20", call, TicketRole::quote);
  day.accepts("A/1", "buy 10 at 1.20");
  day.trades("A/1", "MM/", "10 at 1.20");
  day.at(1, Feed::mei).report_fill("MM/", "10 at 1.20", sold);
  day.at(60'000, Feed::mei).report_fill("MM/", "5 at 1.20", sold);
  day.finish();
  CHECK(day.fills() == Lines{"A/1 10 at 1.20 with MM/ modelled", "MM/ 10 at 1.20 with A/1 observed",
                             "MM/ 5 at 1.20 with nobody observed"});
  CHECK(day.differences() == Lines{"unexpected_fill MM/: no fill | 5 at 1.20"});
  CHECK(day.corrections == Lines{"adopt MM/ 5"});
}

TEST_CASE("One report on two feeds is one row") {
  Script day;
  cross_two_orders(day);
  day.at(1).report_fill("A/1", "10 at 1.20", {.trade_id = "7"});
  day.at(2, Feed::events).report_fill("A/1", "10 at 1.20", {.trade_id = "7"});
  day.finish();
  REQUIRE(day.fills().size() == 2);
  CHECK(day.all<Fill>()[1].sightings.size() == 2);
  CHECK(day.differences().empty());
}

TEST_CASE("Trade cancels and corrections follow their fill and leave the model alone") {
  Script day;
  cross_two_orders(day);
  day.at(1).report_fill("A/1", "10 at 1.20", {.trade_id = "7"});
  day.report_fill("B/2", "10 at 1.20", {.trade_id = "7"});
  day.at(GENERATE(2, 3'600'000));
  day.event(Report{.member = "A", .state = ReportState::fill_corrected, .price = 118_cents, .trade_id = "7"});
  day.event(Report{.id = "2", .member = "B", .state = ReportState::fill_cancelled, .trade_id = "7"});
  day.event(Report{.id = "2", .member = "B", .state = ReportState::fill_cancelled, .trade_id = "8"});
  day.finish();
  CHECK(day.fills() == Lines{"A/1 10 at 1.20 with B/2 observed", "B/2 10 at 1.20 with A/1 observed",
                             "A/1 10 at 1.18 with B/2 observed"});
  Lines cancelled;
  for (const FillCancelled& each : day.all<FillCancelled>())
    cancelled.push_back(each.order_id + " " + each.trade_id);
  CHECK(cancelled == Lines{"1 7", "2 7", "2 8"});
  CHECK(day.unlinked() == Lines{"change_to_unknown_fill"});
  CHECK(day.corrections.empty());
}

TEST_CASE("A what-if run reports differences but keeps the model's fills") {
  Script day(ReconcileMode::what_if);
  cross_two_orders(day);
  day.at(1).report_fill("A/1", "6 at 1.22");
  day.report_fill("Z/9", "3 at 2.00");
  day.report("B/2", ReportState::cancelled);
  day.finish();
  CHECK(day.fills() == Lines{"A/1 10 at 1.20 with B/2 modelled", "B/2 10 at 1.20 with A/1 modelled",
                             "Z/9 3 at 2.00 with nobody observed"});
  CHECK(day.differences() ==
        Lines{"price A/1: 1.20 | 1.22", "size A/1: 10 | 6", "missing_fill B/2: 10 at 1.20 | no fill"});
  CHECK(day.corrections.empty());
}

}  // namespace tapewatch::reconcile_test
