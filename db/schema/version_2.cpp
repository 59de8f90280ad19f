#include "db/schema/schema.hpp"

namespace tapewatch {

// The runs that version 1 stored have NULL in the new columns, and no rows in the new tables.
void migrate_to_version_2(const sql::Connection& db) {
  db.execute(R"(
ALTER TABLE run_rows ADD prints_counted INTEGER;
ALTER TABLE run_rows ADD source_commit TEXT;
ALTER TABLE alert_rows ADD contracts INTEGER;
ALTER TABLE alert_rows ADD dollars INTEGER;
ALTER TABLE trade_through_rows ADD away_age_ns INTEGER;
ALTER TABLE trade_through_rows ADD nbbo_only INTEGER;
CREATE TABLE print_count_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, venue TEXT, condition TEXT, judgement TEXT, prints INTEGER,
  contracts INTEGER);
CREATE TABLE crossed_book_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, instrument_ref INTEGER, prints INTEGER, crossed INTEGER);
)");
}

}  // namespace tapewatch
