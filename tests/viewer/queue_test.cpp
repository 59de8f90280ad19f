#include <algorithm>

#include "tests/viewer/visitor.hpp"

namespace tapewatch::test {
namespace {

using viewer::Status;

/// q100 scores 100, and so on down. BD1 has the even scores and BD2 the odd, and lower scores come earlier in
/// the day.
SampleRun run_of_alerts(int count) {
  SampleRun run;
  for (int score = 100; score > 100 - count; --score) {
    Alert alert = sample_alert("q" + std::to_string(score), score, score % 2 == 0 ? "BD1" : "BD2");
    alert.time += std::chrono::seconds(score);
    run.findings.emplace_back(alert);
  }
  return run;
}

Texts queued_ids(const Visitor& visitor, const std::string& url) {
  Texts ids;
  for (const std::string& cell : all_between(visitor.get(url).body, "<td class=\"tight open\">", "</td>")) {
    ids.push_back(all_between(cell, "id=", "&").at(0));
  }
  return ids;
}

viewer::Parameters review_of(const std::string& status, const std::string& comment) {
  return {{"reviewer", "analyst"}, {"status", status}, {"comment", comment}};
}

}  // namespace

TEST_CASE("the queue filters and sorts") {
  const Visitor visitor({run_of_alerts(4)});
  visitor.post("/review?id=q99", review_of("escalated", ""));
  const std::vector<std::pair<std::string, Texts>> rows{
      {"/", {"q100", "q99", "q98", "q97"}},
      {"/?member=BD2", {"q99", "q97"}},
      {"/?min-score=99&underlying=xyz&date=2023-03-15", {"q100", "q99"}},
      {"/?to=2023-03-15T10:01:38", {"q98", "q97"}},
      {"/?status=unreviewed", {"q100", "q98", "q97"}},
      {"/?status=escalated", {"q99"}},
      {"/?detector=collar_breach", {}},
      {"/?sort=time", {"q97", "q98", "q99", "q100"}},
      {"/?sort=member", {"q100", "q98", "q99", "q97"}},
  };
  for (const auto& [url, ids] : rows) {
    CAPTURE(url);
    CHECK(queued_ids(visitor, url) == ids);
  }
  const std::string page = visitor.read("/?status=unreviewed");
  CHECK_THAT(page, contains("4 in all3 unreviewed3 open0 in review1 escalated0 closed"));
  CHECK_THAT(page, contains("ISO trade-through|3|") && contains("BD1|2|\nBD2|1|"));
}

TEST_CASE("the queue is paged, and its export is not") {
  const Visitor visitor({run_of_alerts(101)});
  CHECK(visitor.press("/?member=BD1", "p").empty());
  CHECK(visitor.press("/?member=BD1", "n") == "/?member=BD1&page=2");
  CHECK(queued_ids(visitor, "/?member=BD1&page=2") == Texts{"q0"});
  CHECK(queued_ids(visitor, "/?member=BD1&page=9") == Texts{"q0"});
  CHECK(visitor.press("/?member=BD2", "n").empty());
  CHECK_THAT(visitor.read("/?page=2"), contains("51–100 of 101"));
  CHECK(std::ranges::count(visitor.get(visitor.press("/?member=BD1", "e")).body, '\n') == 1 + 51);
}

TEST_CASE("an empty queue says why") {
  CHECK_THAT(Visitor({}).read("/"), contains("No day has been replayed yet"));
  CHECK_THAT(Visitor({SampleRun()}).read("/"), contains("raised no alerts"));
  CHECK_THAT(Visitor({run_of_alerts(1)}).read("/?member=BD2"), contains("No alerts match"));
}

TEST_CASE("a review is stored, and the next alert follows whether or not it left the queue") {
  const Visitor visitor({run_of_alerts(4)});
  const viewer::Response posted =
      visitor.post("/review?status=unreviewed&id=q99&at=2", review_of("closed", "swept\r\nin time"));
  CHECK(posted.status == Status::see_other);
  const std::string back = posted.headers.at(0).second;
  CHECK(rows(visitor.path, "SELECT alert_id, reviewer, status, comment FROM reviews") ==
        Rows{"q99|analyst|closed|swept\nin time"});
  CHECK_THAT(visitor.read(back), contains("analyst|closed|swept\nin time|"));
  CHECK(visitor.press(back, "n") == "/alert?status=unreviewed&id=q98&at=2");
  CHECK(visitor.press(back, "p") == "/alert?status=unreviewed&id=q100&at=1");
  CHECK(visitor.press(back, "u") == "/?status=unreviewed");
  CHECK(visitor.press("/alert?id=q99&at=2", "n") == "/alert?id=q98&at=3");
  CHECK(visitor.press("/alert?id=q100&at=1", "p").empty());
  CHECK(visitor.press("/alert?id=q97&at=4", "n").empty());
}

TEST_CASE("a refused review stores nothing, and keeps what was typed") {
  const Visitor visitor({run_of_alerts(1)});
  const viewer::Response unexplained = visitor.post("/review?id=q100", review_of("closed", " "));
  CHECK(unexplained.status == Status::bad_request);
  CHECK_THAT(unexplained.body, contains("needs a comment"));
  CHECK_THAT(visitor.post("/review?id=q100", review_of("done", "my notes")).body,
             contains(">my notes</textarea>"));
  CHECK(visitor.post("/review?id=q1", review_of("open", "")).status == Status::not_found);
  CHECK(visitor.get("/review?id=q100&status=closed").status == Status::not_found);
  CHECK(rows(visitor.path, "SELECT * FROM reviews").empty());
}

}  // namespace tapewatch::test
