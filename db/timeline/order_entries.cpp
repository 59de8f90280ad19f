#include <algorithm>

#include <fmt/core.h>

#include "db/timeline/entry_collector.hpp"
#include "db/timeline/entry_phrases.hpp"
#include "db/timeline/refutations.hpp"
#include "engine/citations.hpp"
#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {
namespace {

/// A row `x` about the order `t`.
struct OrderRow {
  RowId id = 0;
  RowId ticket = 0;
  /// Whether it happened as the order arrived.
  bool on_arrival = false;
  /// Absent in runs that have no steps.
  std::optional<std::int64_t> step;
  TimelineEntry entry;
  std::string detail;

  std::string title() const { return party_title(entry.member, entry.order_id); }

  /// For an event or a collar, which is the model's unless it was taken from the record.
  template <typename Refutes>
  void find_basis(Refutes refutes) {
    entry.basis = refutes(OrderRefutations::Step{id, ticket, entry.time, entry.rule}) ? EntryBasis::refuted
                  : entry.rule == record_rule                                         ? EntryBasis::observed
                                                                                      : EntryBasis::modelled;
  }
};

/// Selects what read_order_row() reads, and then `columns`.
sql::Statement query_order_rows(const EntryCollector& entries, std::string_view table,
                                std::string_view columns, std::string_view joins = "") {
  return entries.query(fmt::format(R"(
    SELECT x.id, t.id, x.time_ns = t.time_ns, x.step, x.run_id, x.time_ns, t.member, t.order_id, x.rule, x.detail, {}
    FROM tickets CROSS JOIN {} x ON x.ticket_ref = tickets.id AND x.time_ns BETWEEN ?1 AND ?2
    CROSS JOIN ticket_rows t ON t.id = tickets.id {} ORDER BY x.id)",
                                   columns, table, joins));
}

OrderRow read_order_row(sql::Statement& row) {
  OrderRow order;
  TimelineEntry& entry = order.entry;
  row.read(order.id, order.ticket, order.on_arrival, order.step, entry.run_id, entry.time, entry.member,
           entry.order_id, entry.rule, order.detail);
  return order;
}

std::string event_phrase(OrderEventKind kind, Quantity size, std::optional<Price> price) {
  switch (kind) {
    case OrderEventKind::accepted:
    case OrderEventKind::rejected:
      return fmt::format("was {}", name(kind));
    case OrderEventKind::posted:
      return fmt::format("was posted for {}{}", size, price ? " at " + to_string(*price) : "");
    case OrderEventKind::cancelled:
      return fmt::format("was cancelled with {} left", size);
    case OrderEventKind::expired:
      return fmt::format("expired with {} left", size);
    case OrderEventKind::request_rejected:
      break;
  }
  return "had a cancel or replace refused";
}

void add_order_events(EntryCollector& entries, OrderRefutations& refutations) {
  sql::Statement row = query_order_rows(entries, "order_event_rows", "event, x.size, x.price, reason");
  while (row.next()) {
    OrderRow event = read_order_row(row);
    OrderEvent facts;
    std::string reason;
    row.read(facts.kind, facts.size, facts.price, reason);
    event.entry.kind = name(facts.kind);
    event.entry.text =
        fmt::format("{} {}{}{}", event.title(), event_phrase(facts.kind, facts.size, facts.price),
                    clause(" (", reason, ")"), clause(": ", event.detail));
    event.find_basis(
        [&](const auto& step) { return refutations.refutes_event(step, facts.kind, facts.size); });
    const Place place{event.entry.time, event.step.value_or(std::max(event.id, event.ticket)),
                      Place::Stage::event};
    entries.add(place, std::move(event.entry));
  }
}

void add_collars(EntryCollector& entries, OrderRefutations& refutations) {
  for (sql::Statement row = query_order_rows(entries, "collar_rows", "kind, x.price"); row.next();) {
    OrderRow collar = read_order_row(row);
    const auto kind = row.take<std::string>();
    if (collar.detail.empty()) collar.detail = fmt::format("{} {}", kind, to_string(row.take<Price>()));
    collar.entry.kind = "collar";
    collar.entry.text = fmt::format("{} was given its {}", collar.title(), collar.detail);
    collar.find_basis([&](const auto& step) { return refutations.refutes_collar(step); });
    const Place place{collar.entry.time, collar.step.value_or(collar.on_arrival ? collar.ticket : collar.id),
                      Place::Stage::event};
    entries.add(place, std::move(collar.entry));
  }
}

void add_fills(EntryCollector& entries) {
  sql::Statement row = query_order_rows(entries, "fill_rows", R"(
    x.auction_id, path, s.record, x.side, x.size, x.price, x.basis, c.member, c.order_id,
    c.id, c.time_ns = x.time_ns, b.time_ns, x.modelled_ns, x.trade_id)",
                                        R"(
    LEFT JOIN ticket_rows c ON c.id = x.contra_ref LEFT JOIN fill_cancel_rows b ON b.id = x.cancel_ref
    LEFT JOIN sighting_rows s ON s.id = (SELECT min(id) FROM sighting_rows WHERE subject_ref = x.id)
    LEFT JOIN file_rows f ON f.id = s.file_ref)");
  while (row.next()) {
    OrderRow fill = read_order_row(row);
    TimelineEntry& entry = fill.entry;
    Fill facts;
    Order contra;
    RowId contra_ticket = 0;
    bool on_contras_arrival = false;
    std::optional<Timestamp> cancelled;
    std::optional<Timestamp> modelled;
    row.read(entry.auction_id, entry.source.path, entry.source.record, facts.side, facts.size, facts.price,
             facts.basis, contra.member, contra.id, contra_ticket, on_contras_arrival, cancelled, modelled,
             facts.trade_id);
    entry.basis = entry_basis(facts.basis);
    entry.kind = cancelled ? "cancelled_fill" : "fill";
    entry.text =
        fmt::format("{} {} {} at {} against {}{}{}{}", fill.title(),
                    facts.side ? past_tense(*facts.side) : "traded", facts.size, to_string(facts.price),
                    party_title(contra.member, contra.id), clause(" in auction ", entry.auction_id),
                    cancelled ? " (the exchange cancelled this at " + clock_time(*cancelled) + ")" : "",
                    clause(": ", fill.detail));
    const std::int64_t by_row_ids = std::max(fill.on_arrival ? fill.ticket : Place::first,
                                             on_contras_arrival ? contra_ticket : Place::first);
    const Place place =
        Place{modelled.value_or(entry.time), fill.step == 0 ? Place::last : fill.step.value_or(by_row_ids),
              Place::Stage::fill}
            .behind(entries.arrivals[fill.ticket])
            .behind(entries.arrivals[contra_ticket])
            .behind(entries.auction_ends[{entry.run_id, entry.auction_id}]);
    if (!facts.trade_id.empty()) entries.trades.note({entry.run_id, facts.trade_id}, place);
    entries.add(place, std::move(entry));
  }
}

}  // namespace

// A request about an order that has finished names it as if it were unseen, which is no arrival.
void add_arrivals(EntryCollector& entries) {
  sql::Statement row = entries.query(R"(
    SELECT t.id, coalesce((SELECT min(coalesce(step, t.id)) FROM order_event_rows WHERE ticket_ref = t.id), 0),
      t.run_id, time_ns, member, order_id, path, record, role, side, size, instrument, price,
      origin || ', ' || tif || coalesce(', ' || flags, '') || coalesce(', ' || stock_mark, ''),
      cross_mechanism, replaces
    FROM tickets CROSS JOIN ticket_rows t USING (id) LEFT JOIN file_rows f ON f.id = file_ref
    LEFT JOIN instrument_rows i ON i.id = instrument_ref WHERE time_ns BETWEEN ?1 AND ?2
      AND NOT (role = 'unseen' AND EXISTS (SELECT 1 FROM ticket_rows e WHERE e.order_id = t.order_id
        AND +e.member = t.member AND +e.run_id = t.run_id AND e.role != 'unseen')))");
  while (row.next()) {
    RowId id = 0;
    std::int64_t step = 0;
    bool is_replacement = false;
    TimelineEntry entry{.kind = "received"};
    row.read(id, step, entry.run_id, entry.time, entry.member, entry.order_id, entry.source.path,
             entry.source.record);
    entry.text = party_title(entry.member, entry.order_id);
    if (const auto role = row.take<TicketRole>(); role == TicketRole::unseen) {
      entry.kind = "unseen";
      entry.text += " was first named, but is not itself in the inputs";
    } else {
      Order order;
      std::string instrument, conditions, cross, replaces;
      row.read(order.side, order.size, instrument, order.price, conditions, cross, replaces);
      is_replacement = !replaces.empty();
      entry.text +=
          fmt::format(" arrived{}{}: {}{}", clause(fmt::format(" as the {} side of a ", name(role)), cross),
                      clause(" to replace order ", replaces),
                      terms_phrase(order.side, order.size, instrument, order.price),
                      role == TicketRole::quote ? "" : clause(" (", conditions, ")"));
    }
    const Place place{entry.time, step, Place::Stage::arrival};
    entries.arrivals.note(id, place);
    entries.orders.note({entry.run_id, entry.member, entry.order_id}, place);
    // The order that it replaces goes a step before it is accepted.
    entries.add({place.time, is_replacement ? step - 1 : step, place.stage}, std::move(entry));
  }
}

void add_order_entries(EntryCollector& entries) {
  OrderRefutations refutations(entries.db());
  add_order_events(entries, refutations);
  add_collars(entries, refutations);
  add_fills(entries);
}

}  // namespace tapewatch
