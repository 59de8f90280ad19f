#include "db/stored_run.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "model/error.hpp"
#include "model/settings_identity.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

std::vector<StoredRun> runs_where(const Database& db, std::string_view condition, sql::Values values = {}) {
  const std::string sql = fmt::format(
      "SELECT run_id, trading_date, venue, label, shard_index, shard_count, underlyings, settings,"
      " inputs_digest, version, stored_ns, merged_shards, first_id, last_id, superseded_by, prints_counted, "
      "source_commit, adopts_record, tape"
      " FROM run_rows WHERE {} ORDER BY trading_date, run_id",
      condition);
  return db.all(sql, values, [](sql::Statement& row) {
    StoredRun run;
    row.read(run.run_id, run.trading_date, run.venue, run.label, run.shard.index, run.shard.count,
             run.underlyings, run.settings, run.inputs_digest, run.version, run.stored, run.merged_shards,
             run.first_id, run.last_id, run.superseded_by, run.prints_counted, run.source_commit,
             run.adopts_record, run.tape);
    return run;
  });
}

}  // namespace

bool StoredRun::same_replay(const StoredRun& other) const {
  return trading_date == other.trading_date && venue == other.venue && label == other.label &&
         underlyings == other.underlyings && adopts_record == other.adopts_record &&
         settings_identity(settings, venue, trading_date) ==
             settings_identity(other.settings, venue, trading_date) &&
         inputs_digest == other.inputs_digest;
}

std::vector<StoredRun> visible_runs(const Database& db) { return runs_where(db, "superseded_by IS NULL"); }

std::vector<StoredRun> visible_runs(const Database& db, std::string_view label, std::optional<Date> date) {
  if (!date) return runs_where(db, "superseded_by IS NULL AND label = ?1", {label});
  return runs_where(db, "superseded_by IS NULL AND label = ?1 AND trading_date = ?2",
                    {label, format_date(*date)});
}

std::vector<StoredRun> visible_runs_at(const std::string& path) {
  std::error_code absent;
  if (std::filesystem::file_size(path, absent) == 0 || absent) return {};
  return visible_runs(open_database(path));
}

std::vector<StoredRun> all_runs(const Database& db) { return runs_where(db, "true"); }

std::optional<StoredRun> find_run(const Database& db, std::int64_t run_id) {
  const std::vector<StoredRun> found = runs_where(db, "run_id = ?1", {run_id});
  if (found.empty()) return std::nullopt;
  return found.front();
}

std::optional<StoredRun> find_same_run(const Database& db, const StoredRun& run) {
  std::optional<StoredRun> best;
  for (const StoredRun& stored :
       runs_where(db, "label = ?1 AND trading_date = ?2", {run.label, format_date(run.trading_date)})) {
    if (!stored.same_replay(run) || stored.shard != run.shard) continue;
    if (!best || best->superseded_by) best = stored;
  }
  return best;
}

bool holds_run(const std::string& path, Date date, std::string_view label, Shard shard) {
  return std::ranges::any_of(visible_runs_at(path), [&](const StoredRun& run) {
    return run.trading_date == date && run.label == label && (run.shard == shard || run.shard.is_whole_day());
  });
}

void check_label(const Database& db, std::string_view label) {
  if (label == main_label || db.one<bool>("SELECT 1 FROM runs WHERE label = ?1", {label})) return;
  const auto labels = db.one<std::string>(
      "SELECT group_concat(label, ', ') FROM (SELECT DISTINCT label FROM runs ORDER BY 1)");
  throw UsageError(fmt::format("{} has no run labelled {}; its labels are: {}", db.name(), in_quotes(label),
                               labels.empty() ? "none" : labels));
}

std::map<std::string, std::string> settings_of(const Database& db, const StoredRun& run) {
  std::map<std::string, std::string> values;
  sql::Statement row = db.query(
      "SELECT replace(substr(fullkey, 3), '\"', ''), iif(type IN ('true', 'false'), type, CAST(value AS "
      "TEXT))"
      " FROM json_tree(?1) WHERE type != 'object' AND instr(fullkey, '[') = 0",
      {run.settings});
  while (row.next()) {
    const auto key = row.take<std::string>();
    row.read(values[key]);
  }
  return values;
}

std::vector<SettingChange> changed_settings(const Database& db, const StoredRun& before,
                                            const StoredRun& after) {
  std::map<std::string, SettingChange> by_key;
  for (const auto& [key, value] : settings_of(db, before)) by_key[key].before = value;
  for (const auto& [key, value] : settings_of(db, after)) by_key[key].after = value;
  std::vector<SettingChange> changes;
  for (const auto& [key, values] : by_key) {
    if (values.before != values.after) changes.push_back({key, values.before, values.after});
  }
  return changes;
}

}  // namespace tapewatch
