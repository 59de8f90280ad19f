#pragma once

#include "db/reviews.hpp"
#include "db/stored_run.hpp"

namespace tapewatch {

/// Which alerts of the queue to list. What is empty or absent does not narrow it. Ranges include both ends.
struct AlertFilter {
  std::string label{main_label};
  std::optional<Date> first_date;
  std::optional<Date> last_date;
  std::optional<Timestamp> since;
  std::optional<Timestamp> until;
  std::string detector;
  /// Any party to the alert.
  std::string member;
  std::string underlying;
  std::optional<ReviewStatus> status;
  /// Narrower than the status `open`, which a review can also set.
  bool unreviewed = false;
  int min_score = 0;
};

/// A filter as it was typed on a command line or into a form.
struct AlertFilterText {
  std::string label;
  std::string date;
  /// Each a date or a time.
  std::string from;
  std::string to;
  std::string detector;
  std::string member;
  std::string underlying;
  /// A review status, or "unreviewed".
  std::string status;
  std::string min_score;
};

/// Throws UsageError, naming the filter and what it could be, for one that nothing could ever match.
AlertFilter parse_alert_filter(const Database& db, const AlertFilterText& text);

/// Nothing for empty text. Throws UsageError that starts with the filter's name.
std::optional<Date> parse_date_filter(std::string_view filter, std::string_view text);
std::optional<Timestamp> parse_time_filter(std::string_view filter, std::string_view text);

}  // namespace tapewatch
