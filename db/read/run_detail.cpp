#include "db/read/run_detail.hpp"

#include <fmt/core.h>

#include "db/read/not_found.hpp"
#include "db/read/run_totals.hpp"

namespace tapewatch {
namespace {

std::vector<InputAccount> inputs_of_run(const Database& db, std::int64_t run_id) {
  return db.all(
      "SELECT path, format, sha256, bytes, records, used, duplicates, skipped, damaged FROM input_rows"
      " WHERE run_id = ?1 ORDER BY path",
      {run_id}, [](sql::Statement& row) {
        InputAccount input;
        row.read(input.path, input.format, input.sha256, input.bytes, input.records, input.used,
                 input.duplicates, input.skipped, input.damaged);
        return input;
      });
}

std::vector<ChannelAccount> channels_of_run(const Database& db, std::int64_t run_id) {
  return db.all(
      "SELECT feed, channel, messages, duplicates, missing, malformed, bad_checksums FROM channel_rows"
      " WHERE run_id = ?1 ORDER BY feed, channel",
      {run_id}, [](sql::Statement& row) {
        ChannelAccount channel;
        ChannelCounts& counts = channel.counts;
        row.read(channel.feed, channel.channel, counts.messages, counts.duplicates, counts.missing,
                 counts.malformed, counts.bad_checksums);
        return channel;
      });
}

std::vector<StoredSkip> skips_of_run(const Database& db, std::int64_t run_id) {
  return db.all(
      "SELECT reason, unit, count, first_path, first_record FROM skip_rows WHERE run_id = ?1"
      " ORDER BY count DESC, reason",
      {run_id}, [](sql::Statement& row) {
        StoredSkip skip;
        row.read(skip.reason, skip.unit, skip.count, skip.first.path, skip.first.record);
        return skip;
      });
}

std::vector<GapAccount> gaps_of_run(const Database& db, std::int64_t run_id, Page page) {
  return db.all(
      "SELECT feed, channel, first_sequence, count, since_ns, time_ns FROM gap_rows WHERE run_id = ?1"
      " ORDER BY time_ns, feed, channel LIMIT ?2 OFFSET ?3",
      {run_id, page.sql_limit(), page.offset}, [](sql::Statement& row) {
        GapAccount gap;
        row.read(gap.feed, gap.channel, gap.first_sequence, gap.count, gap.since, gap.time);
        return gap;
      });
}

}  // namespace

RunDetail run_detail(const Database& db, std::int64_t run_id, Page gaps) {
  const sql::Snapshot snapshot(db);
  const std::optional<StoredRun> run = find_run(db, run_id);
  if (!run) throw NotFound(fmt::format("{} holds no run {}", db.name(), run_id));
  RunDetail detail{
      .run = *run,
      .totals = run_totals(db, *run),
      .settings = settings_of(db, *run),
      .inputs = inputs_of_run(db, run_id),
      .channels = channels_of_run(db, run_id),
      .skipped = skips_of_run(db, run_id),
      .gap_count = db.one<std::int64_t>("SELECT count(*) FROM gap_rows WHERE run_id = ?1", {run_id}),
      .gaps = gaps_of_run(db, run_id, gaps)};
  sql::Statement row =
      db.query("SELECT reason, count(*) FROM unlinked_rows WHERE id BETWEEN ?1 AND ?2 GROUP BY 1",
               {run->first_id, run->last_id});
  while (row.next()) row.read(detail.unlinked[row.take<std::string>()]);
  return detail;
}

}  // namespace tapewatch
