#pragma once

#include <map>

#include "db/read/alert_queue.hpp"

namespace tapewatch {

/// The auctions are those that the member started, a cLEP ladder counting as one.
struct MemberDay {
  std::int64_t alerts = 0;
  std::int64_t auctions = 0;
  std::int64_t closing_auctions = 0;
  std::int64_t truncated_crosses = 0;
  Quantity filled = 0;
  Quantity filled_at_close = 0;
};

/// Who supplied the member's closing auctions.
struct ClosingContra {
  /// Empty if anonymous.
  std::string member;
  std::int64_t auctions = 0;
  Quantity size = 0;
};

/// For its alerts and auctions themselves, see list_alerts() and auctions_of_member().
struct MemberHistory {
  std::string member;
  /// The days on which it had an alert or an auction.
  std::map<Date, MemberDay> days;
  /// Those in which it is any party.
  AlertCounts alerts;
  /// How many of them name another member.
  std::int64_t alerts_as_other_party = 0;
  /// The largest supplier first.
  std::vector<ClosingContra> closing_contras;
};

/// Throws NotFound if no alert, auction or order of that label names the member.
MemberHistory member_history(const Database& db, const std::string& member,
                             std::string_view label = main_label);

}  // namespace tapewatch
