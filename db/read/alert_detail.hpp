#pragma once

#include "db/read/stored_alert.hpp"

namespace tapewatch {

/// Empty text is an absent field.
struct StoredEvidence {
  Timestamp time;
  std::string role;
  std::string detail;
  /// Its path is empty if it was not read from a file.
  StoredSource source;
  std::string instrument;
  std::optional<Venue> venue;
  std::optional<Price> price;
  std::optional<Quantity> size;
  Bbo quote;
  std::string auction_id;
};

/// `withdrawn` is a day-level alert that was not raised when its day was judged again.
enum class AlertStanding : std::uint8_t { current, superseded, withdrawn };
constexpr auto names_of(AlertStanding /*unused*/) { return names("current", "superseded", "withdrawn"); }

struct AlertDetail {
  StoredAlert alert;
  AlertStanding standing = AlertStanding::current;
  /// In time order.
  std::vector<StoredEvidence> evidence;
  /// The away quotes that it rests on.
  std::vector<TradeThrough> trade_throughs;
  std::vector<Review> reviews;
  /// Other than the member that it names.
  std::vector<Party> parties;
};

/// The id as it is stored, whatever its letter case. Throws NotFound if no run ever raised it.
std::string known_alert_id(const Database& db, std::string_view alert_id);

/// Where several runs raised the id: a run of that label before any other, a current alert before
/// one that is not, then the newest. Throws as known_alert_id() does.
AlertDetail alert_detail(const Database& db, std::string_view alert_id, std::string_view label = main_label);

}  // namespace tapewatch
