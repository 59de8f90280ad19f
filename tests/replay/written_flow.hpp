#pragma once

#include <string>
#include <vector>

#include "db/timeline/timeline.hpp"
#include "tests/db/sample_runs.hpp"

// A flow is written one event to a line, as its time of day, its type and the fields of an event file:
//
//   15:59:59.960 order id=1 member=BD1 instrument=V side=buy size=20 price=1.22 flags=aoa
//
// A and B are XYZ's 50 and 55 calls, V is the vertical spread that buys A and sells B, and a + in a value
// stands for a space.

namespace tapewatch::test {

/// From 09:31. V's icEBBO is 0.40 x 2.00 and its cNBBO 1.15 x 1.25, so a buyer's collar is 1.50.
inline const std::string wide_home_market = R"(
  09:31:00 quote instrument=A venue=EMERALD bid=2.80 bid_size=10 ask=3.60 ask_size=10
  09:31:00 quote instrument=B venue=EMERALD bid=1.60 bid_size=10 ask=2.40 ask_size=10
  09:31:00 quote instrument=A venue=CBOE bid=3.15 bid_size=10 ask=3.20 ask_size=10
  09:31:00 quote instrument=B venue=CBOE bid=1.95 bid_size=10 ask=2.00 ask_size=10
)";

/// A flow of 2023-03-15, replayed into a database of its own. BD1 and BD7 are affiliates.
class WrittenFlow {
 public:
  explicit WrittenFlow(const std::string& flow, const std::vector<std::string>& settings = {});

  /// Replays it again, under a label.
  void replay_as(const std::string& label, std::vector<std::string> settings) const;

  std::string database() const { return folder_ / "flow.db"; }
  Rows select(const std::string& query) const { return rows(database(), "SELECT " + query); }
  /// "close_marking|BD1|high"
  Rows alerts() const { return select("detector, member, confidence FROM alerts ORDER BY 1, 2"); }
  /// "accepted modelled, fill observed"
  std::string outline(const std::string& order_id) const;
  /// The texts of the order's timeline entries of one kind.
  Rows told(const std::string& order_id, const std::string& kind) const;

 private:
  TempFolder folder_;
};

}  // namespace tapewatch::test
