#pragma once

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

/// What the rows written for one run share: their ids, and the instruments and files that they name.
/// Only one may be writing to a database at a time.
class RowContext {
 public:
  /// Both are NULL for what was not read from a file.
  struct Place {
    sql::Value file;
    sql::Value record;
  };

  RowContext(const Database& db, std::int64_t run_id, sql::BatchSink sink);

  const Database& db() const { return db_; }
  const sql::BatchSink& sink() const { return sink_; }
  std::int64_t run_id() const { return run_id_; }
  RowId new_id() { return next_id_++; }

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
  const Database& db_;
  sql::BatchSink sink_;
  std::int64_t run_id_;
  RowId next_id_;
  sql::BulkInsert instrument_rows_;
  sql::BulkInsert file_rows_;
  absl::flat_hash_map<Instrument, RowId> instruments_;
  std::map<InputId, RowId> inputs_;
  std::map<std::string, RowId> paths_;
};

}  // namespace tapewatch
