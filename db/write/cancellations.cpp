#include "db/write/cancellations.hpp"

#include "db/stored_run.hpp"

namespace tapewatch {
namespace {

RowId first_column_id(sql::Statement& row) { return row.take<RowId>(); }

/// Returns whether there were any cancels.
bool link_cancelled_fills(const Database& db) {
  const auto cancels = db.all("SELECT id FROM fill_cancel_rows ORDER BY id", {}, first_column_id);
  if (cancels.empty()) return false;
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
  return true;
}

/// An amendment names its print by trade id. One without an id means the last print like it.
bool link_amended_prints(const Database& db) {
  const auto amendments =
      db.all("SELECT id FROM print_rows WHERE action != 'trade' ORDER BY id", {}, first_column_id);
  if (amendments.empty()) return false;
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
  return true;
}

/// For each auction, the size that cancels and corrections took out of it, by its fills or by its prints.
/// A trade counts once, however many of its sides were reported.
constexpr const char* cancelled_by_auction = R"(
  WITH RECURSIVE sides AS (
    SELECT f.run_id, f.auction_id, f.trade_id, t.instrument_ref,
      sum(iif(f.id < first_cancel, f.size, 0)) - sum(iif(f.cancel_ref IS NULL, f.size, 0)) AS lost
    FROM (SELECT ticket_ref, trade_id, min(cancel_ref) AS first_cancel FROM fill_rows
          WHERE cancel_ref IS NOT NULL AND auction_id IS NOT NULL GROUP BY 1, 2) c
    JOIN fill_rows f ON f.ticket_ref = c.ticket_ref AND f.trade_id = c.trade_id
    JOIN ticket_rows t ON t.id = f.ticket_ref GROUP BY c.ticket_ref, c.trade_id),
  amended AS (
    SELECT run_id, auction_id, instrument_ref, size AS printed, size, action, cancel_ref FROM print_rows
    WHERE action = 'trade' AND cancel_ref IS NOT NULL AND auction_id IS NOT NULL
    UNION ALL SELECT a.run_id, a.auction_id, a.instrument_ref, printed, n.size, n.action, n.cancel_ref
    FROM amended a JOIN print_rows n ON n.id = a.cancel_ref),
  losses AS (
    SELECT run_id, auction_id, canonical, sum(lost) AS lost FROM (
      SELECT s.run_id, auction_id, canonical, max(lost) AS lost
      FROM sides s JOIN instrument_rows i ON i.id = instrument_ref GROUP BY 1, 2, 3, trade_id) GROUP BY 1, 2, 3
    UNION ALL SELECT a.run_id, auction_id, canonical, sum(printed - iif(action = 'cancel', 0, size))
    FROM amended a JOIN instrument_rows i ON i.id = instrument_ref WHERE cancel_ref IS NULL GROUP BY 1, 2, 3)
  SELECT a.id, min(a.filled, max(lost)) FROM losses l
  JOIN auction_rows a ON a.auction_id = l.auction_id AND a.run_id = l.run_id
  JOIN instrument_rows i ON i.id = a.instrument_ref AND i.canonical = l.canonical GROUP BY a.id)";

void take_cancels_out_of_auctions(const Database& db) {
  const auto losses = db.all(cancelled_by_auction, {}, [](sql::Statement& row) {
    return std::pair{row.take<RowId>(), row.take<Quantity>()};
  });
  for (const auto& [auction, size] : losses) {
    db.run("UPDATE auction_rows SET filled = filled - ?2, cancelled = ?2 WHERE id = ?1", {auction, size});
    db.run(R"(
      UPDATE profile_rows SET filled = max(filled - ?2, 0) WHERE (run_id, auction_id, underlying) = (
        SELECT run_id, coalesce(ladder_id, auction_id), underlying FROM auction_rows WHERE id = ?1))",
           {auction, size});
  }
}

}  // namespace

void link_cancellations(const Database& db) {
  const bool has_cancelled_fills = link_cancelled_fills(db);
  if (link_amended_prints(db) || has_cancelled_fills) take_cancels_out_of_auctions(db);
}

}  // namespace tapewatch
