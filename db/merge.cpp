#include "db/merge.hpp"

#include <algorithm>
#include <filesystem>

#include "db/reviews.hpp"
#include "db/write/event_numbers.hpp"
#include "db/write/merge_plan.hpp"
#include "db/write/publication.hpp"
#include "db/write/run_copy.hpp"

namespace tapewatch {
namespace {

/// A detector went unserved that day only if it did in every shard.
void keep_detectors_unserved_in(const Database& from, const StoredRun& shard, const Database& db,
                                std::int64_t run_id) {
  db.run(
      "DELETE FROM unserved_rows WHERE run_id = ?1 AND detector NOT IN (SELECT value FROM json_each(?2))",
      {run_id, from.one<std::string>("SELECT json_group_array(detector) FROM unserved_rows WHERE run_id = ?1",
                                     {shard.run_id})});
}

/// Every shard read the same inputs, so the first one's accounts are the day's.
void join_shards(const ShardSet& set, const Database& db, std::int64_t run_id) {
  for (const auto& [index, shard] : set.shards) {
    // The destination is read as it is being written: a second connection might wait for this one.
    std::optional<Database> opened;
    const Database& from =
        std::filesystem::equivalent(shard.path, db.name()) ? db : opened.emplace(open_database(shard.path));
    copy_results(from, shard.run, db, run_id);
    if (index == 0) copy_accounts(from, shard.run, db, run_id);
    keep_detectors_unserved_in(from, shard.run, db, run_id);
  }
  if (set.shards.size() > 1) EventNumbers::correct(db, *find_run(db, run_id));
}

void supersede_joined_shards(Publication& publication, const Database& db, const StoredRun& whole) {
  for (const StoredRun& run : visible_runs(db, whole.label, whole.trading_date)) {
    if (!run.shard.is_whole_day() && run.same_replay(whole)) publication.supersede(run, whole.run_id);
  }
}

}  // namespace

MergeResult merge_databases(const std::vector<std::string>& sources, const std::string& destination,
                            EarlierRuns earlier) {
  check_database_is_writable(destination);
  const std::vector<ShardSet> plan = plan_merge(sources, destination);

  const Database db = open_or_create_database(destination);
  sql::Transaction transaction(db);
  MergeResult result;
  for (const std::string& path : sources) {
    if (!std::filesystem::equivalent(path, destination))
      result.reviews_added += copy_reviews(open_database(path), db);
  }
  Publication publication(db, earlier);
  for (const ShardSet& set : plan) {
    StoredRun whole = set.whole_day();
    whole.run_id = publication.add(whole, [&](std::int64_t run_id) { join_shards(set, db, run_id); });
    supersede_joined_shards(publication, db, whole);
  }
  for (PublishedRun& published : publication.finish()) {
    const StoredRun& source = plan[result.runs.size()].first().run;
    result.runs.push_back({std::move(published), source.label, source.shard.count});
  }
  transaction.commit();
  return result;
}

}  // namespace tapewatch
