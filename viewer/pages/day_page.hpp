#pragma once

#include "db/read/alert_queue.hpp"
#include "viewer/pages/links.hpp"

namespace tapewatch::viewer {

/// One label's account of a trading day.
struct Day {
  Date date;
  std::vector<StoredRun> runs;
  AlertCounts counts;
  /// The highest scores first.
  std::vector<StoredAlert> alerts;
  /// In time order, after the first `auctions_skipped`.
  std::vector<StoredAuction> auctions;
  std::int64_t auctions_skipped = 0;
  std::int64_t auction_count = 0;
};

/// Throws NotFound if no such day was replayed.
Day read_day(const Database& db, const std::string& label, Date date, std::int64_t most_alerts,
             Page auctions);

Article day_page(const Database& db, const Links& links, const Day& day);

/// Every run, the latest day first.
Article days_page(const Database& db);

}  // namespace tapewatch::viewer
