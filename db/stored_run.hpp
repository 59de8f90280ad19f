#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "db/database.hpp"
#include "model/shard.hpp"

namespace tapewatch {

inline constexpr std::string_view main_label = "main";

/// Names a row of any table that holds a run's results.
using RowId = std::int64_t;

/// A run as the database lists it.
struct StoredRun {
  std::int64_t run_id = 0;
  Date trading_date;
  Venue venue = Venue::emerald;
  std::string label;
  Shard shard;
  /// The classes that it was limited to, with commas between. Empty: all.
  std::string underlyings;
  /// As JSON.
  std::string settings;
  /// A digest of its inputs' digests, whatever their names and order.
  std::string inputs_digest;
  std::string version;
  /// Empty if it is not known.
  std::string source_commit;
  Timestamp stored;
  /// How many shards were joined to make it. 0 if it was replayed as it is.
  int merged_shards = 0;
  RowId first_id = 0;
  RowId last_id = 0;
  std::optional<std::int64_t> superseded_by;
  /// False for a run that database format 1 stored.
  bool prints_counted = true;
  /// False for a what-if run whose rows are the model's.
  bool adopts_record = true;
  /// The folder of its tape, in full. Empty if it has none.
  std::string tape;

  /// Whether both replayed the same inputs in the same way, their shards aside.
  bool same_replay(const StoredRun& other) const;
};

/// The runs that the views show, by date and then in the order that they were stored.
std::vector<StoredRun> visible_runs(const Database& db);

/// None if there is no database at the path yet.
std::vector<StoredRun> visible_runs_at(const std::string& path);

/// Those of one label, and of one date if it is given.
std::vector<StoredRun> visible_runs(const Database& db, std::string_view label, std::optional<Date> date);

/// Superseded runs too.
std::vector<StoredRun> all_runs(const Database& db);
std::optional<StoredRun> find_run(const Database& db, std::int64_t run_id);

/// The stored run that replaying `run` would repeat: a visible one if there is one, else the newest.
std::optional<StoredRun> find_same_run(const Database& db, const StoredRun& run);

/// Whether there is a database at the path with a visible run of this date, label and shard, or with
/// a whole day that stands for it.
bool holds_run(const std::string& path, Date date, std::string_view label, Shard shard);

/// Throws UsageError, naming the labels that there are, unless a visible run has this one. A
/// database with no main run merely has an empty queue.
void check_label(const Database& db, std::string_view label);

/// Each of the run's settings by its dotted key. A list is one value.
std::map<std::string, std::string> settings_of(const Database& db, const StoredRun& run);

struct SettingChange {
  /// Such as "rules.mpc_setting".
  std::string key;
  std::string before;
  std::string after;
};

std::vector<SettingChange> changed_settings(const Database& db, const StoredRun& before,
                                            const StoredRun& after);

}  // namespace tapewatch
