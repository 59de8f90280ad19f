#include "db/read/selection.hpp"

#include <absl/strings/str_join.h>

#include "model/text.hpp"

namespace tapewatch {

std::string RunScope::phrase() const {
  return (date ? " on " + format_date(*date) : "") +
         (label == main_label ? "" : " under the label " + in_quotes(label));
}

std::string id_list(const std::vector<std::int64_t>& ids) { return "[" + absl::StrJoin(ids, ",") + "]"; }

std::string run_id_list(const std::vector<StoredRun>& runs) {
  std::vector<std::int64_t> ids;
  ids.reserve(runs.size());
  for (const StoredRun& run : runs) ids.push_back(run.run_id);
  return id_list(ids);
}

std::string run_id_list(const Database& db, const RunScope& scope) {
  return run_id_list(visible_runs(db, scope.label, scope.date));
}

}  // namespace tapewatch
