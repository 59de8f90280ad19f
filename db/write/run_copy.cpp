#include "db/write/run_copy.hpp"

#include <fmt/core.h>

#include "db/sql/background_insert.hpp"
#include "db/write/row_context.hpp"

namespace tapewatch {
namespace {

/// The tables of a run's results, whose rows have ids.
constexpr auto result_tables = names(
    "file_rows", "instrument_rows", "ticket_rows", "order_event_rows", "collar_rows", "fill_rows",
    "fill_cancel_rows", "auction_rows", "response_rows", "allocation_rows", "print_rows", "print_ticket_rows",
    "difference_rows", "unlinked_rows", "sighting_rows", "trade_through_rows", "alert_rows", "evidence_rows",
    "profile_rows", "profile_contra_rows", "profile_outbid_rows", "print_count_rows", "crossed_book_rows");

constexpr auto account_tables =
    names("day_setting_rows", "input_rows", "channel_rows", "skip_rows", "gap_rows", "unserved_rows");

/// The table's columns as a copy has them: in the run ?1, and with ?2 added to every id.
std::string renumbered_columns(const Database& db, std::string_view table) {
  const sql::Statement shape(db, fmt::format("SELECT * FROM {}", table));
  std::string columns;
  for (int index = 0; index < shape.column_count(); ++index) {
    const std::string_view column = shape.column_name(index);
    columns.append(index == 0 ? "" : ", ").append(column == "run_id" ? "?1" : column);
    if (column == "id" || column.ends_with("_ref")) columns += " + ?2";
  }
  return columns;
}

void copy_table_rows(const Database& from, const sql::BatchSink& to, std::string_view table,
                     std::string_view condition, sql::Values values) {
  sql::Statement row = from.query(fmt::format("SELECT {} FROM {} WHERE {} ORDER BY rowid",
                                              renumbered_columns(from, table), table, condition),
                                  values);
  sql::BulkInsert copies(to, table);
  std::vector<sql::Value> copy(static_cast<std::size_t>(row.column_count()));
  while (row.next()) {
    int index = 0;
    for (sql::Value& value : copy) value = row.column(index++);
    copies.add(copy);
  }
  copies.flush();
}

}  // namespace

std::int64_t list_run(const Database& db, const StoredRun& run) {
  const Timestamp now = std::chrono::system_clock::now();
  db.run("INSERT INTO run_rows VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL, ?, ?, ?, ?)",
         {format_date(run.trading_date), to_string(run.venue), run.label, run.shard.index, run.shard.count,
          run.underlyings, run.settings, run.inputs_digest, run.version, now, run.merged_shards, run.first_id,
          run.last_id, run.prints_counted, run.source_commit, run.adopts_record, run.tape});
  return db.one<std::int64_t>("SELECT last_insert_rowid()");
}

void copy_results(const Database& from, const StoredRun& run, const Database& to, std::int64_t run_id) {
  const RowId shift = next_row_id(to) - run.first_id;
  sql::BackgroundInsert inserter(to);
  const sql::BatchSink sink = &from == &to ? sql::insert_at_once(to) : inserter.sink();
  for (const std::string_view table : result_tables) {
    copy_table_rows(from, sink, table, "id BETWEEN ?3 AND ?4", {run_id, shift, run.first_id, run.last_id});
  }
  copy_table_rows(from, sink, "party_rows", "alert_ref BETWEEN ?3 AND ?4",
                  {run_id, shift, run.first_id, run.last_id});
  inserter.drain();
  to.run("UPDATE run_rows SET last_id = ?2 WHERE run_id = ?1", {run_id, run.last_id + shift});
  set_next_row_id(to, run.last_id + shift + 1);
}

void copy_accounts(const Database& from, const StoredRun& run, const Database& to, std::int64_t run_id) {
  for (const std::string_view table : account_tables) {
    copy_table_rows(from, sql::insert_at_once(to), table, "run_id = ?2", {run_id, run.run_id});
  }
}

}  // namespace tapewatch
