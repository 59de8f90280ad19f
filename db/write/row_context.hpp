#pragma once

#include <atomic>
#include <map>

#include <absl/container/flat_hash_map.h>

#include "db/sql/bulk_insert.hpp"
#include "db/stored_run.hpp"
#include "model/accounts.hpp"
#include "surveillance/findings.hpp"

namespace tapewatch {

/// The first id that no row has. Call it inside a transaction.
RowId next_row_id(const Database& db);
void set_next_row_id(const Database& db, RowId id);

/// The first id that no RowContext has claimed.
using RowIds = std::atomic<RowId>;

/// What the rows that one thread writes for one run share: their ids, which rise, and the instruments and
/// files that they name. All that write to a database at one time must share their RowIds.
class RowContext {
 public:
  /// Both are NULL for what was not read from a file.
  struct Place {
    sql::Value file;
    sql::Value record;
  };

  RowContext(const Database& db, std::int64_t run_id, RowIds& ids, sql::BatchSink sink);

  const Database& db() const { return db_; }
  const sql::BatchSink& sink() const { return sink_; }
  std::int64_t run_id() const { return run_id_; }
  RowId new_id() {
    if (next_id_ == claimed_end_) claimed_end_ = (next_id_ = ids_.fetch_add(ids_per_claim)) + ids_per_claim;
    return next_id_++;
  }

  /// The instrument's row, or NULL if none is named.
  sql::Value instrument(const Instrument& instrument);
  Place place(Source source);
  Place place(const std::variant<std::monostate, Source, StoredSource>& source);

  /// Call after the last row.
  void flush();
  /// Call once the sink has inserted them all.
  void finish() const;
  /// The inputs' paths are known only when the replay ends.
  void name_inputs(const std::vector<InputAccount>& inputs) const;

 private:
  static constexpr RowId ids_per_claim = 1 << 18;

  const Database& db_;
  sql::BatchSink sink_;
  std::int64_t run_id_;
  RowIds& ids_;
  RowId next_id_ = 0;
  RowId claimed_end_ = 0;
  sql::BulkInsert instrument_rows_;
  sql::BulkInsert file_rows_;
  absl::flat_hash_map<Instrument, RowId> instruments_;
  std::map<InputId, RowId> inputs_;
  std::map<std::string, RowId> paths_;
};

}  // namespace tapewatch
