#pragma once

#include "db/read/selection.hpp"

namespace tapewatch::viewer {

/// An alert, an auction, or failing both a day. A date narrows an auction's id to one day.
struct ReportSubject {
  static constexpr std::int64_t default_limit = 200;

  std::string alert_id;
  std::string auction_id;
  RunScope scope;
  /// How many of a day's alerts to include, the highest scores first. It lists ten times as many auctions.
  std::int64_t limit = default_limit;
};

struct Report {
  /// One document, with no script and no reference to another file.
  std::string html;
  /// Of a day's alerts. The document says so too.
  std::int64_t alerts_left_out = 0;
};

/// The subject's page, the pages of the alerts and auctions that it cites, and those of their runs.
/// Throws UsageError unless there is exactly one subject, and NotFound if the database lacks it.
Report make_report(const Database& db, const ReportSubject& subject);

}  // namespace tapewatch::viewer
