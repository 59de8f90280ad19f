#include "db/write/cancellations.hpp"

#include "db/stored_run.hpp"

namespace tapewatch {
namespace {

RowId first_column_id(sql::Statement& row) { return row.take<RowId>(); }

void link_cancelled_fills(const Database& db) {
  const auto cancels = db.all("SELECT id FROM fill_cancel_rows ORDER BY id", {}, first_column_id);
  if (cancels.empty()) return;
  db.execute("CREATE INDEX fills_by_trade ON fill_rows (trade_id) WHERE trade_id IS NOT NULL");
  sql::Statement link(db, R"(
    UPDATE fill_rows SET cancel_ref = ?1 WHERE id IN (
      SELECT f.id FROM fill_cancel_rows c
      CROSS JOIN fill_rows f INDEXED BY fills_by_trade ON f.trade_id = c.trade_id
      CROSS JOIN ticket_rows t ON t.id = f.ticket_ref
      WHERE c.id = ?1 AND f.run_id = c.run_id AND f.id < c.id AND f.cancel_ref IS NULL
        AND t.order_id IS c.order_id AND (c.member IS NULL OR t.member = c.member)))");
  for (const RowId cancel : cancels) link.bind({cancel}).next();
  db.execute("DROP INDEX fills_by_trade");
}

/// An amendment names its print by trade id. One without an id means the last print like it.
void link_amended_prints(const Database& db) {
  const auto amendments =
      db.all("SELECT id FROM print_rows WHERE action != 'trade' ORDER BY id", {}, first_column_id);
  if (amendments.empty()) return;
  db.execute("CREATE INDEX prints_by_series ON print_rows (instrument_ref, time_ns)");
  sql::Statement link(db, R"(
    UPDATE print_rows SET cancel_ref = ?1 WHERE id = (
      SELECT p.id FROM print_rows p, (
        SELECT *, iif(action = 'cancel', trade_id, coalesce(corrected_trade_id, trade_id)) AS named
        FROM print_rows WHERE id = ?1) c
      WHERE p.instrument_ref = c.instrument_ref AND p.time_ns <= c.time_ns AND p.id < c.id
        AND p.action != 'cancel' AND p.cancel_ref IS NULL
        AND coalesce(p.trade_id = c.named, c.action = 'cancel' AND p.price = c.price AND p.size = c.size)
      ORDER BY p.time_ns DESC, p.id DESC LIMIT 1))");
  for (const RowId amendment : amendments) link.bind({amendment}).next();
  db.execute("DROP INDEX prints_by_series");
}

}  // namespace

void link_cancellations(const Database& db) {
  link_cancelled_fills(db);
  link_amended_prints(db);
}

}  // namespace tapewatch
