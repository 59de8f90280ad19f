#pragma once

#include <map>
#include <string>

#include "surveillance/day_under_review.hpp"

namespace tapewatch {

/// What one day's auctions, in every underlying, show of its inputs and of each group's ordinary business.
class DayHabits {
 public:
  DayHabits(Date date, const ProfileList& auctions, const CloseSettings& settings);

  /// Why the day cannot be spoken of as a whole. Empty if the inputs cover half of its session.
  std::string coverage_doubt() const;

  /// Why this auction's close_truncated_cross may be the group's ordinary business: it starts PRIME and
  /// cPRIME auctions all day, and this one left members time to answer. Empty if that is not so.
  std::string routine_doubt(const AuctionProfile& auction) const;

 private:
  struct PairedAuctions {
    std::int64_t closing = 0;
    std::int64_t earlier = 0;
    /// Of the earlier ones.
    Timestamp first;
    Timestamp last;
  };

  const CloseSettings& settings_;
  Duration session_;
  Duration covered_{};
  std::map<std::string, PairedAuctions> by_group_;
};

}  // namespace tapewatch
