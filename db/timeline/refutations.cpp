#include "db/timeline/refutations.hpp"

#include <algorithm>

#include "engine/citations.hpp"

namespace tapewatch {

// A corrected fill is a second row for the same trade, and fills no more of the order.
OrderRefutations::OrderRefutations(const Database& db)
    : sizes_(db, R"(
        SELECT (SELECT size FROM order_event_rows WHERE ticket_ref = ?1 AND event = 'accepted' ORDER BY id LIMIT 1)
          - (SELECT coalesce(sum(size), 0) FROM fill_rows f WHERE ticket_ref = ?1 AND (step > 0 OR NOT EXISTS (
              SELECT 1 FROM fill_rows e WHERE e.ticket_ref = ?1 AND e.trade_id = f.trade_id AND e.cancel_ref < f.id))),
          (SELECT max(id) FROM order_event_rows WHERE ticket_ref = ?1 AND event = 'accepted' AND rule = ?2))"),
      differences_(db, "SELECT kind, observed, time_ns FROM difference_rows WHERE ticket_ref = ?1"),
      collars_(db, "SELECT id, rule IS ?2 FROM collar_rows WHERE ticket_ref = ?1 AND kind = 'mpc'") {}

const OrderRefutations::Record& OrderRefutations::record_of(RowId ticket) {
  const auto [known, is_new] = records_.try_emplace(ticket);
  Record& record = known->second;
  if (!is_new) return record;
  if (sizes_.bind({ticket, record_rule}).next()) sizes_.read(record.left, record.readmitted_at);
  for (differences_.bind({ticket}); differences_.next();) {
    Difference difference;
    differences_.read(difference.kind, difference.observed, difference.time);
    record.was_rejected |= difference.kind == DifferenceKind::unexpected_reject;
    record.was_accepted |=
        difference.kind == DifferenceKind::missing_reject && difference.observed == "accepted";
    // Sizes that a notice or the order feed disputes are given with a word.
    const bool is_of_fills =
        difference.kind == DifferenceKind::size && difference.observed.find(' ') == std::string::npos;
    if (is_of_fills || difference.kind == DifferenceKind::missing_fill)
      record.overfilled.push_back(difference.time);
    if (difference.kind == DifferenceKind::missing_auction) record.unannounced.push_back(difference.time);
  }
  for (collars_.bind({ticket, record_rule}); collars_.next();) {
    const auto row = collars_.take<RowId>();
    collars_.read(record.collars[row]);
  }
  return record;
}

bool OrderRefutations::Record::replaces_collar_after(RowId row) const {
  const auto next = collars.upper_bound(row);
  return next != collars.end() && next->second;
}

bool OrderRefutations::refutes_event(const Step& step, OrderEventKind kind, Quantity size) {
  if (step.rule == record_rule || kind == OrderEventKind::request_rejected) return false;
  const Record& record = record_of(step.ticket);
  if (kind == OrderEventKind::rejected) return record.was_accepted;
  if (kind == OrderEventKind::accepted || record.was_rejected) return record.was_rejected;
  if (std::ranges::count(record.overfilled, step.time) > 0) return true;
  if (kind == OrderEventKind::posted)
    return step.rule == posted_at_collar_rule &&
           (record.replaces_collar_after(step.row) || std::ranges::count(record.unannounced, step.time) > 0);
  return size > record.left || step.row < record.readmitted_at;
}

bool OrderRefutations::refutes_collar(const Step& step) {
  const Record& record = record_of(step.ticket);
  return record.was_rejected || (record.collars.contains(step.row) && record.replaces_collar_after(step.row));
}

// A ladder reports only the first step that differs.
bool is_refuted(const Database& db, const StoredAuction& auction) {
  return auction.basis == Basis::modelled && db.one<bool>(R"(
    SELECT 1 FROM auction_rows a JOIN difference_rows d ON d.auction_id = a.auction_id AND +d.run_id = a.run_id
    WHERE a.ladder_id = ?1 AND +a.run_id = ?2 AND a.start_ns <= ?3 AND d.kind = 'missing_auction')",
                                                          {auction.ladder_id, auction.run_id, auction.start});
}

bool is_refuted(const StoredAllocation& share, const StoredAuction& auction,
                const std::vector<StoredAllocation>& all) {
  if (share.basis == Basis::observed) return false;
  Quantity observed = 0;
  Quantity room = 0;
  for (const StoredAllocation& each : all) {
    if (each.basis == Basis::observed) observed += each.size;
    if (each.price != share.price) continue;
    if (each.basis == Basis::modelled && each.ticket == share.ticket) room -= each.size;
    if (each.basis == Basis::observed &&
        (each.member == share.member || each.member.empty() || share.member.empty()))
      room += each.size;
  }
  return observed >= auction.filled + auction.cancelled && room < 0;
}

}  // namespace tapewatch
