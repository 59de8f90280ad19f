#pragma once

#include "db/read/stored_auction.hpp"
#include "db/timeline/timeline.hpp"

namespace tapewatch {

/// The rows that a timeline is made from.
struct RowSelection {
  Timestamp since = Timestamp::min();
  Timestamp until = Timestamp::max();
  /// Whether `until` was brought forward, because more than the limit had happened by then.
  bool cut_short = false;
  std::vector<StoredAuction> auctions;
  // Each of these is an id_list().
  std::string tickets = "[]";
  std::string instruments = "[]";
  std::string unlinked = "[]";
};

/// Throws as read_timeline() does.
RowSelection select_rows(const Database& db, const TimelineQuery& query);

}  // namespace tapewatch
