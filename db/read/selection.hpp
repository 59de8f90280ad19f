#pragma once

#include "db/stored_run.hpp"

namespace tapewatch {

/// A part of a list.
struct Page {
  std::int64_t offset = 0;
  /// Absent: all the rest.
  std::optional<std::int64_t> limit;

  std::int64_t sql_limit() const { return limit.value_or(-1); }
};

/// The visible runs that a query reads.
struct RunScope {
  std::string label{main_label};
  /// Absent: every date.
  std::optional<Date> date;

  /// To end a message: " on 2023-03-15 under the label 'test'", or as little of it as applies.
  std::string phrase() const;
};

/// Ids as one parameter, for `IN (SELECT value FROM json_each(?))`.
std::string id_list(const std::vector<std::int64_t>& ids);
std::string run_id_list(const std::vector<StoredRun>& runs);
std::string run_id_list(const Database& db, const RunScope& scope);

}  // namespace tapewatch
