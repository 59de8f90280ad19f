#include "viewer/report.hpp"

#include "model/version.hpp"
#include "tests/viewer/visitor.hpp"

namespace tapewatch::test {

TEST_CASE("a report holds the pages that its subject cites, and what reproduces them") {
  const Visitor visitor({busy_day()});
  const std::string alert = "alert-a1";
  const std::string auction = "auction-2023-03-15-A1";
  const std::vector<std::pair<viewer::ReportSubject, Texts>> cases{
      {{.alert_id = "a1"}, {alert, auction, "run-1"}},
      {{.auction_id = "A1"}, {auction, alert, "run-1"}},
      {{.scope = {.date = parse_date("2023-03-15")}}, {alert, auction, "run-1"}},
  };
  for (const auto& [subject, pages] : cases) {
    const std::string html = viewer::make_report(open_database(visitor.path), subject).html;
    CHECK(all_between(html, "<article id=\"", "\"") == pages);
    CHECK_THAT(visible_text(html), contains("day.pcapaaaa") && contains("rules.mpc_setting|0.25") &&
                                       contains("Version|tapewatch " + std::string(version())));
    CHECK_THAT(html, !contains("<script") && !contains("<form") && !contains("://") && !contains(" src=") &&
                         !contains("url("));
    for (const std::string& link : links_in(html))
      CHECK_THAT(html, contains(" id=\"" + link.substr(1) + "\""));
  }
}

TEST_CASE("a day's report says what it leaves out") {
  const Visitor visitor(
      {{.findings = {sample_alert("low", 10), sample_alert("high", 90), sample_alert("mid", 50)}}});
  const viewer::Report report = viewer::make_report(
      open_database(visitor.path), {.scope = {.date = parse_date("2023-03-15")}, .limit = 2});
  CHECK(report.alerts_left_out == 1);
  CHECK(all_between(report.html, "<article id=\"", "\"") == Texts{"alert-high", "alert-mid", "run-1"});
  CHECK_THAT(report.html, contains("Only the first 2 of 3 alerts"));
}

TEST_CASE("a report has exactly one subject") {
  const Visitor visitor({busy_day()});
  const Database db = open_database(visitor.path);
  CHECK_THROWS_WITH(viewer::make_report(db, {}), contains("needs a subject"));
  CHECK_THROWS_WITH(viewer::make_report(db, {.alert_id = "a1", .auction_id = "A1"}),
                    contains("takes no auction"));
}

}  // namespace tapewatch::test
