#include <deque>
#include <set>

#include "tests/viewer/visitor.hpp"

namespace tapewatch::test {
namespace {

const std::string hostile = "=1+1\"'><evil></textarea></title></svg>&id=#%41; DROP TABLE x--\x1b[2J\r\n\xff";

/// Hostile text in every field that an input, a setting or a reviewer can fill.
SampleRun hostile_run() {
  const Timestamp start = eastern("10:00:00");
  const TicketRef ticket = sample_ticket(hostile, hostile, Side::buy, call_spread);
  const Auction auction{.auction_id = hostile,
                        .mechanism = Mechanism::clep,
                        .instrument = call_spread,
                        .underlying = "XYZ",
                        .initiator = ticket,
                        .member = hostile,
                        .paired_contra = ticket,
                        .size = 10,
                        .start = start,
                        .timer = Milliseconds(200),
                        .why = {"518(e)", hostile},
                        .end = start + Milliseconds(200),
                        .responses = {{ticket, start}},
                        .allocations = {{ticket, "maker", 5_cents, 1}},
                        .basis = Basis::observed};
  Alert alert = sample_alert("h1", 50, hostile);
  alert.order_id = alert.auction_id = alert.rule = hostile;
  for (const char* role : {"window_start", "quote", "execution", "auction", "window_end"}) {
    alert.evidence.push_back(
        {start, role, hostile, Source{0, 1}, call_50, Venue::cboe, 5_cents, 1, {}, hostile});
  }
  return {.label = hostile,
          .settings = R"({"<evil>":"<evil>"})",
          .outcomes = {accepted(ticket), auction,
                       Difference{start, DifferenceKind::price, ticket, hostile, hostile, hostile}},
          .findings = {alert, UnservedDetector{hostile, hostile}}};
}

}  // namespace

TEST_CASE("hostile text stays text on every page that a link reaches, and every link works") {
  const Visitor visitor({});
  Accounts accounts = hostile_run().accounts();
  accounts.inputs[0].path = accounts.channels[0].channel = accounts.gaps[0].channel =
      accounts.skipped[0].reason = hostile;
  RunWriter writer(visitor.path);
  hostile_run().write_to(writer);
  writer.publish({accounts}, EarlierRuns::keep);
  visitor.post("/review?id=h1", {{"reviewer", hostile}, {"status", "closed"}, {"comment", hostile}});

  std::set<std::string> seen{"/days"};
  std::set<std::string> showing_it;
  for (std::deque<std::string> waiting{"/days"}; !waiting.empty(); waiting.pop_front()) {
    const std::string url = waiting.front();
    CAPTURE(url);
    const viewer::Response page = visitor.get(url);
    REQUIRE(page.status == viewer::Status::ok);
    CHECK(page.body.find_first_of("\x1b\r\xff") == std::string::npos);
    if (url.starts_with("/alerts.csv")) {
      CHECK_THAT(page.body, !contains(",=") && !contains(",\"="));
    } else {
      CHECK_THAT(page.body, !contains("<evil") && !contains("1\"'"));
    }
    if (page.body.find("evil") != std::string::npos) showing_it.insert(url.substr(0, url.find('?')));
    for (const std::string& link : links_in(page.body)) {
      // One order of the queue is enough: the others multiply its pages.
      if (link.starts_with('/') && link.find("sort=") == std::string::npos && seen.insert(link).second)
        waiting.push_back(link);
    }
  }
  CHECK(showing_it == std::set<std::string>{"/", "/alert", "/alerts.csv", "/auction", "/day", "/days",
                                            "/member", "/report", "/run", "/timeline"});
}

TEST_CASE("hostile text in a request stays text in the answer") {
  const Visitor visitor({busy_day()});
  const std::string text = viewer::percent_encoded(hostile);
  for (const std::string start :
       {"/?member=", "/?detector=", "/?status=", "/?label=", "/?date=", "/?", "/alert?id=", "/find?id="}) {
    CHECK_THAT(visitor.get(start + (start == "/?" ? "<evil>" : text)).body,
               contains("&lt;evil&gt;") && !contains("<evil"));
  }
  CHECK_THAT(visitor.post("/review?id=a1", {{"reviewer", hostile}, {"comment", hostile}}).body,
             contains("&lt;evil&gt;") && !contains("<evil"));
}

}  // namespace tapewatch::test
