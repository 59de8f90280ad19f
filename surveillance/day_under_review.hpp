#pragma once

#include <map>
#include <string>
#include <vector>

#include "surveillance/alerts/score.hpp"
#include "surveillance/day_review.hpp"

namespace tapewatch {

using ProfileList = std::vector<const AuctionProfile*>;

/// What a detector of whole days is given. Its lists are in order of time, however they were stored.
struct DayUnderReview {
  Date date;
  Venue venue{};
  const CloseSettings& settings;
  ProfileList today;
  /// The auctions of the `close.lookback_days` trading days that end with `date`.
  std::map<Date, ProfileList> recent;
};

/// A finding about a group's auctions, before it has an id, a score and a confidence.
struct DayLead {
  std::string_view detector;
  /// Tells it from the detector's other alerts of that day and venue.
  std::string subject;
  /// With no full stop.
  std::string statement;
  std::string_view rule;
  /// Its contracts are summed from the auctions.
  Weight weight;
  /// In order of time. At least one is of the day under review.
  ProfileList auctions;
  /// The members that it involves, other than those who started the auctions.
  std::vector<Party> parties;
  /// A cause of low confidence that is already known.
  std::string doubt;
};

/// It names the member who started most of the auctions, and is as sure as the least sure of them. Its
/// confidence is low, too, if the inputs cover less than half of the session.
Alert day_alert(const DayUnderReview& day, const DayLead& lead);

/// "BD1", or "BD1 and BD7 (group G)" when the group is not simply its one member.
std::string group_phrase(const std::string& group, std::vector<std::string> members);

/// The same for the initiators of these auctions, which are one group's.
std::string initiators_phrase(const ProfileList& auctions);

}  // namespace tapewatch
