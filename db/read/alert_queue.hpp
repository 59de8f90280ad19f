#pragma once

#include <functional>
#include <map>

#include "db/read/alert_filter.hpp"
#include "db/read/selection.hpp"
#include "db/read/stored_alert.hpp"

// The queue: the current alerts of one label, each id once however many runs raised it.

namespace tapewatch {

/// Ties go to the higher score, then the earlier time.
enum class AlertOrder : std::uint8_t { score, time, newest, detector, member, underlying, status };
constexpr auto names_of(AlertOrder /*unused*/) {
  return names("score", "time", "newest", "detector", "member", "underlying", "status");
}

void for_each_alert(const Database& db, const AlertFilter& filter, AlertOrder order, Page page,
                    const std::function<void(const StoredAlert&)>& visit);

std::vector<StoredAlert> list_alerts(const Database& db, const AlertFilter& filter, AlertOrder order,
                                     Page page);

struct AlertCounts {
  std::int64_t total = 0;
  std::int64_t unreviewed = 0;
  std::map<ReviewStatus, std::int64_t> by_status;
  std::map<std::string, std::int64_t> by_detector;
  /// Alerts that name nobody count under the empty name.
  std::map<std::string, std::int64_t> by_member;
  std::map<Date, std::int64_t> by_date;
};

/// Reads every alert that matches.
AlertCounts count_alerts(const Database& db, const AlertFilter& filter);

}  // namespace tapewatch
