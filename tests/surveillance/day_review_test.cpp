#include "surveillance/day_review.hpp"

#include <algorithm>

#include "tests/surveillance/scripted_day.hpp"

namespace tapewatch::scripted {
namespace {

enum class StartedAt : std::uint8_t { midday, close };

/// BD1 and BD7 are group G; every other member is its own.
class StoredAuctions {
 public:
  /// Each is filled by these contra sides, of which an empty one is anonymous.
  void add(int count, StartedAt when, const std::string& member, const Lines& contras = {},
           Date date = wednesday) {
    for (int i = 0; i < count; ++i, ++added_) {
      AuctionProfile auction{.auction_id = std::to_string(added_),
                             .start = from_eastern(date, 15h) + added_ * 1ms,
                             .underlying = "XYZ",
                             .member = member,
                             .group = group_of(member),
                             .closing = when == StartedAt::close,
                             .filled = 10 * std::ssize(contras)};
      for (const std::string& contra : contras) auction.contras.push_back({contra, group_of(contra), 10});
      history[date].push_back(auction);
    }
  }

  void add_truncated_cross(Date date, const std::string& member = "BD1") {
    add(1, StartedAt::close, member, {member}, date);
    history[date].back().truncated_cross_alert_id = "x";
  }

  std::vector<Alert> review() const { return review_day(wednesday, home, history, CloseSettings{}); }

  Lines summaries() const {
    Lines lines;
    for (const Alert& alert : review()) lines.push_back(alert.summary);
    return lines;
  }

  AuctionHistory history;

 private:
  static std::string group_of(const std::string& member) {
    return member == "BD1" || member == "BD7" ? "G" : member;
  }

  int added_ = 0;
};

}  // namespace

TEST_CASE("a day with no stored auctions has no day-level alerts") {
  CHECK(StoredAuctions{}.review().empty());
}

TEST_CASE("a pattern is five closing auctions that are half of the group's day") {
  const auto [closing, midday, alerts] =
      GENERATE(table<int, int, std::size_t>({{5, 0, 1}, {4, 0, 0}, {5, 5, 1}, {5, 6, 0}}));
  StoredAuctions stored;
  stored.add(midday, StartedAt::midday, "BD2");
  stored.add(closing, StartedAt::close, "BD2");
  stored.add(4, StartedAt::close, "BD2", {}, wednesday - std::chrono::days(1));
  stored.add(9, StartedAt::close, "", {"BD3"});
  CHECK(stored.review().size() == alerts);
}

TEST_CASE("affiliates' auctions count together, and the alert names the busiest") {
  StoredAuctions stored;
  stored.add(2, StartedAt::close, "BD1", {""});
  stored.add(3, StartedAt::close, "BD7", {""});
  stored.add(1, StartedAt::midday, "BD1");
  REQUIRE(stored.summaries() ==
          Lines{"BD1 and BD7 (group G) started 5 of its 6 auctions that day within 2000 ms of the close."});
  const Alert alert = stored.review().front();
  CHECK(alert.detector == "close_auction_pattern");
  CHECK(alert.member == "BD7");
  CHECK(alert.underlying == "XYZ");
  CHECK(alert.evidence.size() == 5);
  // 45, with 10 for 50 contracts and 20 for four repeats.
  CHECK(alert.score == 75);
}

TEST_CASE("a pattern is also a truncated cross on three of five trading days, this one among them") {
  // The five trading days run from Thursday the 9th to Wednesday the 15th.
  const auto [days, alerts] = GENERATE(table<std::vector<int>, std::size_t>({
      {{9, 10, 15}, 1},
      {{8, 10, 15}, 0},
      {{14, 15, 15}, 0},
      {{10, 13, 14}, 0},
      {{14, 15, 16}, 0},
  }));
  StoredAuctions stored;
  for (const int day : days) stored.add_truncated_cross(make_date(2023, 3, day), day == 10 ? "BD7" : "BD1");
  CHECK(stored.review().size() == alerts);
}

TEST_CASE("a group that shows both patterns has one alert") {
  StoredAuctions stored;
  for (const int day : {13, 14, 15}) stored.add_truncated_cross(make_date(2023, 3, day), "BD2");
  stored.add(4, StartedAt::close, "BD2");
  CHECK(
      stored.summaries() ==
      Lines{
          "BD2 started 5 of its 5 auctions that day within 2000 ms of the close, and crossed in-house in an "
          "auction cut short by the close on 3 of the last 5 trading days."});
}

TEST_CASE("prearranged is three meetings that are four fifths of what the responder answered") {
  const auto [meetings, elsewhere, alerts] =
      GENERATE(table<int, int, std::size_t>({{3, 0, 1}, {2, 0, 0}, {4, 1, 1}, {3, 1, 0}}));
  const bool was_outbid = GENERATE(false, true);
  StoredAuctions stored;
  stored.add(meetings, StartedAt::close, "BD2", {"BD3"});
  // Its own auctions are no answers.
  stored.add(9, StartedAt::midday, "BD3", {"BD4"});
  stored.add(elsewhere, StartedAt::midday, "", {was_outbid ? "BD4" : "BD3", "BD5"});
  if (was_outbid && elsewhere > 0) stored.history[wednesday].back().outbid_groups = {"BD3"};
  CHECK(stored.review().size() == alerts);
}

TEST_CASE("a meeting is a closing auction whose only contra side is one other group") {
  const auto [when, initiator, contras, summaries] = GENERATE(table<StartedAt, std::string, Lines, Lines>({
      {StartedAt::close,
       "BD2",
       {"BD1", "BD7"},
       {"BD2 started 3 closing auctions in which the only contra side was BD1 and BD7 (group G), which "
        "answered 3 auctions all day."}},
      {StartedAt::midday, "BD2", {"BD3"}, {}},
      {StartedAt::close, "BD2", {"BD3", "BD4"}, {}},
      {StartedAt::close, "BD2", {"BD3", ""}, {}},
      {StartedAt::close, "BD2", {""}, {}},
      {StartedAt::close, "BD1", {"BD7"}, {}},
  }));
  StoredAuctions stored;
  stored.add(3, when, initiator, contras);
  CHECK(stored.summaries() == summaries);
}

TEST_CASE("a day-level alert is as sure as its least sure auction, in any order of storage") {
  StoredAuctions stored;
  stored.add(3, StartedAt::close, "BD2", {"BD3"});
  const Alert sure = stored.review().at(0);
  CHECK(sure.confidence == Confidence::high);

  stored.history[wednesday][1].doubt = "a gap in AIS falls inside its window";
  std::ranges::reverse(stored.history[wednesday]);
  const Alert unsure = stored.review().at(0);
  CHECK(unsure.confidence == Confidence::low);
  CHECK_THAT(unsure.summary,
             test::contains("low because for auction 1 a gap in AIS falls inside its window."));
  CHECK(unsure.alert_id == sure.alert_id);
  CHECK(unsure.time == sure.time);
}

TEST_CASE("interest that had rested makes no meeting, and unseen orders a doubtful one") {
  const auto [arrival, confidences] = GENERATE(table<Arrival, Lines>(
      {{Arrival::answered, {"high"}}, {Arrival::rested, {}}, {Arrival::unknown, {"low"}}}));
  StoredAuctions stored;
  stored.add(3, StartedAt::close, "BD2", {"BD3"});
  stored.history[wednesday][0].contras[0].arrival = arrival;
  Lines found;
  for (const Alert& alert : stored.review()) found.emplace_back(name(alert.confidence));
  CHECK(found == confidences);
}

TEST_CASE("a day-level alert is doubtful if the inputs cover less than half of the session") {
  // The auctions are at 15:00, and half a session is 3 h 15 min.
  const auto [from, confidence] = GENERATE(
      table<Duration, Confidence>({{11h + 45min, Confidence::high}, {11h + 46min, Confidence::low}}));
  StoredAuctions stored;
  stored.add(5, StartedAt::close, "BD2");
  for (AuctionProfile& auction : stored.history[wednesday])
    auction.inputs_from = from_eastern(wednesday, from);
  CHECK(stored.review().at(0).confidence == confidence);
}

TEST_CASE("a doubtful or cancelled cross is no part of a pattern") {
  StoredAuctions stored;
  for (const int day : {13, 14, 15}) stored.add_truncated_cross(make_date(2023, 3, day));
  AuctionProfile& first = stored.history[make_date(2023, 3, 13)][0];
  SECTION("doubtful") { first.doubt = "a gap"; }
  SECTION("cancelled") { first.filled = 0; }
  CHECK(stored.review().empty());
}

}  // namespace tapewatch::scripted
