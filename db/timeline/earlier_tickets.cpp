#include "db/timeline/earlier_tickets.hpp"

#include <algorithm>

// No index leads from a time to the order events, since one would slow the storing of every run. The rows'
// ids do instead. An instrument's order events and collars are stored as they happen, and nothing is stored
// before it has happened. So:
//
// 1. All that is in the period has a higher id than any of the instrument's events before it.
// 2. Its events and collars in the period have lower ids than any of its events after it.
// 3. Fills, differences and alerts may be stored much later, and so may a quote's ticket.
//
// That leaves two ways: ask each earlier ticket, or read the period's rows in all instruments. The shorter is
// taken.

namespace tapewatch {
namespace {

struct PeriodIds {
  RowId after = 0;
  RowId events_end = 0;
  RowId run_end = 0;
  std::int64_t run_id = 0;
  /// From the run's first alert after `after` to its last.
  std::int64_t alert_span = 0;
};

// In each of these ?1 is the instrument, ?2 to ?3 the period, and ?4 to ?7 the first four of PeriodIds.

constexpr std::string_view finding_period_ids = R"(
  SELECT after, events_end, last_id, run_id, coalesce(
    (SELECT max(id) FROM alert_rows WHERE run_id = p.run_id)
      - (SELECT min(id) FROM alert_rows WHERE run_id = p.run_id AND id > after), 0)
  FROM (SELECT last_id, run_id,
    coalesce((SELECT e.id FROM ticket_rows t CROSS JOIN order_event_rows e ON e.ticket_ref = t.id
      WHERE t.instrument_ref = ?1 AND t.time_ns < ?2 AND e.time_ns < ?2 ORDER BY t.time_ns DESC LIMIT 1),
      first_id - 1) AS after,
    coalesce((SELECT e.id FROM ticket_rows t CROSS JOIN order_event_rows e ON e.ticket_ref = t.id
      WHERE t.instrument_ref = ?1 AND t.time_ns > ?3 AND e.time_ns > ?3 ORDER BY t.time_ns LIMIT 1),
      last_id) AS events_end
    FROM instrument_rows i JOIN run_rows USING (run_id) WHERE i.id = ?1) p)";

// The indexes hold the ids, so an earlier row is passed over without being read.
constexpr std::string_view asking_for_outcomes = R"(
  SELECT id FROM ticket_rows t WHERE instrument_ref = ?1 AND time_ns < ?2 AND (
    EXISTS (SELECT 1 FROM order_event_rows WHERE ticket_ref = t.id AND id > ?4 AND +time_ns BETWEEN ?2 AND ?3)
    OR EXISTS (SELECT 1 FROM collar_rows WHERE ticket_ref = t.id AND id > ?4 AND +time_ns BETWEEN ?2 AND ?3)
    OR EXISTS (SELECT 1 FROM fill_rows WHERE ticket_ref = t.id AND id > ?4 AND +time_ns BETWEEN ?2 AND ?3)
    OR EXISTS (SELECT 1 FROM difference_rows WHERE ticket_ref = t.id AND id > ?4 AND +time_ns BETWEEN ?2 AND ?3)))";

// Most rows are about tickets that were stored within the period too. Those are read once, and not looked up.
constexpr std::string_view reading_outcomes = R"(
  WITH acting (id) AS (
    SELECT ticket_ref FROM order_event_rows WHERE id > ?4 AND id <= ?5 AND time_ns BETWEEN ?2 AND ?3
    UNION ALL SELECT ticket_ref FROM collar_rows WHERE id > ?4 AND id <= ?5 AND time_ns BETWEEN ?2 AND ?3
    UNION ALL SELECT ticket_ref FROM fill_rows WHERE +id > ?4 AND +id <= ?6 AND time_ns BETWEEN ?2 AND ?3
    UNION ALL SELECT ticket_ref FROM difference_rows WHERE +id > ?4 AND +id <= ?6 AND time_ns BETWEEN ?2 AND ?3)
  SELECT id FROM ticket_rows WHERE +instrument_ref = ?1 AND time_ns < ?2
    AND id IN (SELECT id FROM acting WHERE +id <= ?4 OR +id > ?5)
  UNION ALL SELECT id FROM ticket_rows WHERE +instrument_ref = ?1 AND time_ns < ?2 AND id > ?4 AND id <= ?5)";

constexpr std::string_view asking_for_alerts = R"(
  SELECT id FROM ticket_rows t WHERE instrument_ref = ?1 AND time_ns < ?2 AND EXISTS (
    SELECT 1 FROM alert_rows WHERE order_id = t.order_id AND +run_id = ?7 AND member IS t.member
      AND time_ns BETWEEN ?2 AND ?3))";

constexpr std::string_view reading_alerts = R"(
  SELECT t.id FROM alert_rows a CROSS JOIN ticket_rows t ON t.order_id = a.order_id AND t.member IS a.member
  WHERE a.run_id = ?7 AND a.id > ?4 AND a.time_ns BETWEEN ?2 AND ?3 AND +t.instrument_ref = ?1 AND t.time_ns < ?2)";

}  // namespace

std::vector<RowId> earlier_tickets_that_may_act(const Database& db, RowId instrument, Timestamp since,
                                                Timestamp until) {
  PeriodIds ids;
  if (sql::Statement row = db.query(finding_period_ids, {instrument, since, until}); row.next())
    row.read(ids.after, ids.events_end, ids.run_end, ids.run_id, ids.alert_span);

  std::vector<RowId> tickets;
  const auto find = [&](std::string_view asking, std::string_view reading, std::int64_t rows_to_read) {
    // As measured on the benchmark's orders.
    constexpr std::int64_t rows_for_one_ticket = 25;
    const bool has_many =
        db.one<bool>("SELECT 1 FROM ticket_rows WHERE instrument_ref = ?1 AND time_ns < ?2 LIMIT 1 OFFSET ?3",
                     {instrument, since, rows_to_read / rows_for_one_ticket});
    sql::Statement row = db.query(has_many ? reading : asking, {instrument, since, until, ids.after,
                                                                ids.events_end, ids.run_end, ids.run_id});
    while (row.next()) tickets.push_back(row.take<RowId>());
  };
  find(asking_for_outcomes, reading_outcomes, ids.events_end - ids.after);
  find(asking_for_alerts, reading_alerts, ids.alert_span);
  std::ranges::sort(tickets);
  tickets.erase(std::unique(tickets.begin(), tickets.end()), tickets.end());
  return tickets;
}

}  // namespace tapewatch
