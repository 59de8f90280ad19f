#include "db/write/publication.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "db/read/run_totals.hpp"
#include "db/read/stored_alert.hpp"
#include "db/write/day_alerts.hpp"
#include "db/write/row_context.hpp"
#include "db/write/run_copy.hpp"

namespace tapewatch {
namespace {

/// Makes the queue hold the date's visible alerts. Of an id that several runs raised, it holds the last.
void refresh_queue(const Database& db, const std::string& label, Date date) {
  const std::string current = fmt::format(R"(
    WITH current AS (
      SELECT max(a.id) AS id FROM run_rows r JOIN alert_rows a USING (run_id)
      WHERE r.label = ?1 AND r.trading_date = ?2 AND r.superseded_by IS NULL AND {}
      GROUP BY a.alert_id))",
                                          alert_stands);
  const std::string day = format_date(date);
  db.run(
      current + "DELETE FROM queue_rows WHERE label = ?1 AND trading_date = ?2 AND alert_ref NOT IN current",
      {label, day});
  db.run(current + R"(
    INSERT OR IGNORE INTO queue_rows
    SELECT ?1, score, a.time_ns, a.alert_id, ?2, detector, member, underlying, id, coalesce(status, 'open'),
      status IS NOT NULL
    FROM alert_rows a LEFT JOIN review_rows ON review_id = (
      SELECT review_id FROM review_rows WHERE alert_id = a.alert_id ORDER BY time_ns DESC, review_id DESC LIMIT 1)
    WHERE id IN current ORDER BY score DESC, a.time_ns)",
         {label, day});
}

}  // namespace

std::int64_t Publication::add(StoredRun run, const Populate& populate) {
  const std::optional<StoredRun> same = find_same_run(db_, run);
  // Another version of the program may find other things in the same inputs, so it can replace them.
  if (same && (earlier_ == EarlierRuns::keep || same->version == run.version)) {
    if (same->superseded_by && earlier_ == EarlierRuns::supersede) {
      db_.run("UPDATE run_rows SET superseded_by = NULL WHERE run_id = ?1", {same->run_id});
      note_change(*same);
    }
    if (!run.tape.empty())
      db_.run("UPDATE run_rows SET tape = ?2 WHERE run_id = ?1", {same->run_id, run.tape});
    entries_.push_back({.run_id = same->run_id, .already_stored = true});
    return same->run_id;
  }
  run.first_id = next_row_id(db_);
  run.last_id = run.first_id - 1;
  run.run_id = list_run(db_, run);
  populate(run.run_id);
  adopt(run);
  return run.run_id;
}

void Publication::adopt(const StoredRun& run) {
  entries_.push_back({.run_id = run.run_id});
  note_change(run);
}

void Publication::supersede(const StoredRun& run, std::int64_t by_run_id) {
  db_.run("UPDATE run_rows SET superseded_by = ?2 WHERE run_id = ?1", {run.run_id, by_run_id});
  note_change(run);
}

void Publication::note_change(const StoredRun& run) {
  changed_[run.label].insert(run.trading_date);
  if (run.shard.is_whole_day()) whole_days_changed_[run.label].insert(run.trading_date);
}

std::vector<StoredRun> Publication::runs_beside(const StoredRun& run) const {
  std::vector<StoredRun> others = visible_runs(db_, run.label, run.trading_date);
  std::erase_if(
      others, [&](const StoredRun& other) { return other.shard != run.shard || other.run_id == run.run_id; });
  return others;
}

void Publication::supersede_earlier_runs(Entry& entry) {
  for (const StoredRun& other : runs_beside(*find_run(db_, entry.run_id))) {
    if (std::ranges::find(entries_, other.run_id, &Entry::run_id) != entries_.end()) continue;
    supersede(other, entry.run_id);
    ++entry.runs_superseded;
  }
}

std::vector<PublishedRun> Publication::finish() {
  if (earlier_ == EarlierRuns::supersede) {
    for (Entry& entry : entries_) supersede_earlier_runs(entry);
  }
  for (const auto& [label, dates] : whole_days_changed_)
    changed_[label].merge(refresh_day_alerts(db_, label, dates));
  for (const auto& [label, dates] : changed_) {
    for (const Date date : dates) refresh_queue(db_, label, date);
  }

  std::vector<PublishedRun> published;
  for (const Entry& entry : entries_) {
    const StoredRun run = *find_run(db_, entry.run_id);
    PublishedRun& result = published.emplace_back(run_totals(db_, run));
    result.already_stored = entry.already_stored;
    result.still_superseded = run.superseded_by.has_value();
    result.runs_superseded = entry.runs_superseded;
    result.runs_beside = result.still_superseded ? 0 : static_cast<int>(runs_beside(run).size());
  }
  return published;
}

}  // namespace tapewatch
