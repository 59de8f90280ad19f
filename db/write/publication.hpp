#pragma once

#include <functional>
#include <map>
#include <set>

#include "db/published_run.hpp"
#include "db/stored_run.hpp"

namespace tapewatch {

/// Makes runs visible in a database, with all that follows from that. The caller holds a transaction.
class Publication {
 public:
  /// Gives the new run of this id its rows.
  using Populate = std::function<void(std::int64_t run_id)>;

  Publication(const Database& db, EarlierRuns earlier) : db_(db), earlier_(earlier) {}

  /// Stores the run unless it is stored already. Returns its id either way.
  std::int64_t add(StoredRun run, const Populate& populate);
  /// Takes a run that was written straight into this database.
  void adopt(const StoredRun& run);
  void supersede(const StoredRun& run, std::int64_t by_run_id);

  /// Supersedes earlier runs if that was asked, runs the day-level detectors and updates the queue.
  /// Returns one entry for each run added or adopted, in order.
  std::vector<PublishedRun> finish();

 private:
  struct Entry {
    std::int64_t run_id = 0;
    bool already_stored = false;
    int runs_superseded = 0;
  };

  void note_change(const StoredRun& run);
  std::vector<StoredRun> runs_beside(const StoredRun& run) const;
  void supersede_earlier_runs(Entry& entry);

  const Database& db_;
  EarlierRuns earlier_;
  std::vector<Entry> entries_;
  /// By label, the dates whose visible runs changed, and those of them where a whole day's did.
  std::map<std::string, std::set<Date>> changed_;
  std::map<std::string, std::set<Date>> whole_days_changed_;
};

}  // namespace tapewatch
