#include "db/timeline/row_selection.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "db/read/not_found.hpp"
#include "db/timeline/earlier_tickets.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

std::vector<RowId> selected_rows(const Database& db, std::string_view select, sql::Values values) {
  return db.all(select, values, [](sql::Statement& row) { return row.take<RowId>(); });
}

std::string select_ids(const Database& db, std::string_view select, sql::Values values) {
  return id_list(selected_rows(db, select, values));
}

[[noreturn]] void fail_on_subject(const Database& db, const TimelineQuery& query) {
  throw NotFound(fmt::format(
      "{} holds no {} {}{}{}", db.name(),
      query.subject == TimelineSubject::order ? "order" : "order, print or alert in", in_quotes(query.id),
      query.member.empty() ? "" : " of member " + in_quotes(query.member), query.scope.phrase()));
}

void select_order(const Database& db, const TimelineQuery& query, RowSelection& selection) {
  const std::string runs = run_id_list(db, query.scope);
  constexpr std::string_view named =
      "order_id = ?1 AND (?2 IS NULL OR member = ?2) AND run_id IN (SELECT value FROM json_each(?3))";
  selection.tickets = select_ids(db,
                                 fmt::format(R"(
    WITH RECURSIVE chain AS (
      SELECT id, run_id, member, order_id, replaces FROM ticket_rows WHERE {}
      UNION
      SELECT t.id, t.run_id, t.member, t.order_id, t.replaces FROM chain c CROSS JOIN ticket_rows t
      ON (t.order_id = c.replaces OR t.replaces = c.order_id) AND +t.member IS c.member AND +t.run_id = c.run_id)
    SELECT id FROM chain)",
                                             named),
                                 {query.id, query.member, runs});
  selection.unlinked = select_ids(db, fmt::format("SELECT id FROM unlinked_rows WHERE {}", named),
                                  {query.id, query.member, runs});
  if (selection.tickets == "[]" && selection.unlinked == "[]") fail_on_subject(db, query);

  selection.auctions = auctions_where(db, R"(a.id IN (
    WITH tickets AS (SELECT value FROM json_each(?1))
    SELECT id FROM auction_rows WHERE ticket_ref IN tickets
    UNION SELECT id FROM auction_rows WHERE paired_contra_ref IN tickets
    UNION SELECT auction_ref FROM response_rows WHERE ticket_ref IN tickets
    UNION SELECT auction_ref FROM allocation_rows WHERE ticket_ref IN tickets))",
                                      {selection.tickets});
}

void select_auction(const Database& db, const TimelineQuery& query, RowSelection& selection) {
  std::vector<RowId> steps;
  for (const StoredAuction& named : find_auctions(db, query.scope, query.id)) {
    for (StoredAuction& step : ladder_of(db, named)) {
      steps.push_back(step.row);
      selection.auctions.push_back(std::move(step));
    }
  }
  selection.tickets = select_ids(db, R"(
    WITH steps AS (SELECT value FROM json_each(?1))
    SELECT ticket_ref FROM auction_rows WHERE id IN steps
    UNION SELECT paired_contra_ref FROM auction_rows WHERE id IN steps
    UNION SELECT ticket_ref FROM response_rows WHERE auction_ref IN steps
    UNION SELECT t.id FROM allocation_rows x JOIN ticket_rows t ON t.id = x.ticket_ref
      WHERE auction_ref IN steps AND t.role = 'contra'
    EXCEPT SELECT NULL)",
                                 {id_list(steps)});
}

std::string canonical_spelling(const std::string& instrument) {
  try {
    return to_string(canonical_form(parse_instrument(instrument)).instrument);
  } catch (const Malformed& error) {
    throw UsageError(std::string("instrument: ") + error.what());
  }
}

constexpr std::string_view in_selected_instruments = "instrument_ref IN (SELECT value FROM json_each(?1))";

/// Each row of these tables gives an entry at its own time. So once any of them has passed the limit,
/// nothing later can be listed, and a busy instrument costs no more than a quiet one.
void stop_at_limit(const Database& db, std::int64_t limit, RowSelection& selection) {
  for (const auto& [table, time] : {std::pair{"ticket_rows", "time_ns"},
                                    {"print_rows", "time_ns"},
                                    {"alert_rows", "time_ns"},
                                    {"unlinked_rows", "time_ns"},
                                    {"auction_rows", "start_ns"}}) {
    const auto first_past_limit = db.one<std::optional<Timestamp>>(
        fmt::format("SELECT {1} FROM {0} WHERE {2} AND {1} BETWEEN ?2 AND ?3 ORDER BY 1 LIMIT 1 OFFSET ?4",
                    table, time, in_selected_instruments),
        {selection.instruments, selection.since, selection.until, limit});
    if (!first_past_limit) continue;
    selection.until = *first_past_limit;
    selection.cut_short = true;
  }
}

void select_instrument(const Database& db, const TimelineQuery& query, RowSelection& selection) {
  const std::vector<RowId> instruments = selected_rows(
      db,
      "SELECT id FROM instrument_rows WHERE canonical = ?1 AND run_id IN (SELECT value FROM json_each(?2))",
      {canonical_spelling(query.id), run_id_list(db, query.scope)});
  if (instruments.empty()) fail_on_subject(db, query);
  selection.instruments = id_list(instruments);
  if (query.limit) stop_at_limit(db, *query.limit, selection);

  const auto in_the_period = [&](std::string_view table) {
    return selected_rows(db,
                         fmt::format("SELECT id FROM {} WHERE {} AND time_ns BETWEEN ?2 AND ?3", table,
                                     in_selected_instruments),
                         {selection.instruments, selection.since, selection.until});
  };
  std::vector<RowId> tickets = in_the_period("ticket_rows");
  Timestamp earliest_start = selection.since;
  if (query.since) {
    for (const RowId instrument : instruments) {
      std::ranges::copy(earlier_tickets_that_may_act(db, instrument, selection.since, selection.until),
                        std::back_inserter(tickets));
    }
    // The settings allow no auction a timer of more than a minute.
    earliest_start -= std::chrono::minutes(2);
  }
  selection.tickets = id_list(tickets);
  selection.unlinked = id_list(in_the_period("unlinked_rows"));
  selection.auctions = auctions_where(
      db, fmt::format("{} AND start_ns BETWEEN ?4 AND ?3 AND end_ns >= ?2", in_selected_instruments),
      {selection.instruments, selection.since, selection.until, earliest_start});
}

}  // namespace

RowSelection select_rows(const Database& db, const TimelineQuery& query) {
  RowSelection selection{.since = query.since.value_or(Timestamp::min()),
                         .until = query.until.value_or(Timestamp::max())};
  switch (query.subject) {
    case TimelineSubject::order:
      select_order(db, query, selection);
      break;
    case TimelineSubject::auction:
      select_auction(db, query, selection);
      break;
    case TimelineSubject::instrument:
      select_instrument(db, query, selection);
      break;
  }
  return selection;
}

}  // namespace tapewatch
