#pragma once

#include <map>
#include <vector>

#include "model/settings.hpp"
#include "surveillance/findings.hpp"

namespace tapewatch {

/// Stored auctions of one venue and label, by trading date.
using AuctionHistory = std::map<Date, std::vector<AuctionProfile>>;

/// A cause of low confidence in a stored alert that only the whole day shows.
struct DayDoubt {
  std::string alert_id;
  std::string cause;
};

/// Those of one day's auctions, in every underlying.
std::vector<DayDoubt> day_doubts(Date date, const std::vector<AuctionProfile>& auctions,
                                 const CloseSettings& settings);

/// Runs the detectors that judge a whole day or several. `history` holds `date` and whatever is
/// stored of the `close.lookback_days` trading days that end with it.
std::vector<Alert> review_day(Date date, Venue venue, const AuctionHistory& history,
                              const CloseSettings& settings);

}  // namespace tapewatch
