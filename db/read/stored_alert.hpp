#pragma once

#include "db/reviews.hpp"
#include "db/stored_run.hpp"
#include "surveillance/findings.hpp"

namespace tapewatch {

/// Empty text is an absent field.
struct StoredAlert {
  RowId row = 0;
  std::int64_t run_id = 0;
  Date trading_date;
  std::string label;
  std::string alert_id;
  Timestamp time;
  std::string detector;
  int score = 0;
  Confidence confidence = Confidence::high;
  Venue venue{};
  std::string instrument;
  std::string underlying;
  std::string member;
  std::string order_id;
  std::string auction_id;
  std::string summary;
  std::string rule;
  Basis basis = Basis::modelled;
  /// Absent in runs that database format 1 stored.
  std::optional<Quantity> contracts;
  std::optional<std::int64_t> dollars;
  /// Of its last review. Absent if nobody has reviewed it.
  std::optional<ReviewStatus> reviewed;

  ReviewStatus status() const { return reviewed.value_or(ReviewStatus::open); }
};

/// A query for read_alert(). `tables` must name alert_rows `a`; `rest` may also use its run, `r`.
std::string select_alerts(std::string_view tables, std::string_view rest);
StoredAlert read_alert(sql::Statement& row);

/// True of an alert `a` unless its run `r` has withdrawn it, on judging the day again.
inline constexpr std::string_view alert_stands = "(a.id <= r.last_id OR a.id >= r.day_alerts_from_id)";

}  // namespace tapewatch
