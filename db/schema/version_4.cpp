#include "db/schema/schema.hpp"

namespace tapewatch {

// A fill or a difference may be stored long after its time, so only an index can find those of a period. Each
// grows at its end, and ends in a reference so that a staging file keeps it up as the rows come.
void migrate_to_version_4(const sql::Connection& db) {
  db.execute(R"(
ALTER TABLE run_rows ADD tape TEXT;
CREATE INDEX fills_by_time ON fill_rows (time_ns, ticket_ref);
CREATE INDEX differences_by_time ON difference_rows (time_ns, ticket_ref);
)");
}

}  // namespace tapewatch
