#include "db/timeline/unfilled.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "db/timeline/entry_collector.hpp"
#include "db/timeline/entry_phrases.hpp"
#include "db/timeline/refutations.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

/// "20 at 1.18 to BD3's order 4 (professional), and 5 more to others"
class Rivals {
 public:
  void add(Quantity size, Price price, const std::string& party, std::string_view note = "") {
    constexpr int most_named = 3;
    if (++count_ > most_named) {
      unnamed_ += size;
      return;
    }
    text_ += fmt::format("{}{} at {} to {}{}", text_.empty() ? "" : ", ", size, to_string(price), party,
                         clause(" (", note, ")"));
  }

  bool empty() const { return count_ == 0; }
  std::string text() const {
    return text_ + (unnamed_ > 0 ? fmt::format(", and {} more to others", unnamed_) : "");
  }

 private:
  std::string text_;
  int count_ = 0;
  Quantity unnamed_ = 0;
};

/// The record's account where it names the suppliers or the model's is not whole, and otherwise the model's.
Basis telling_account(const StoredAuction& auction, const std::vector<StoredAllocation>& allocations) {
  const auto disagrees = [&](const StoredAllocation& each) { return is_refuted(each, auction, allocations); };
  const bool has_model = std::ranges::count(allocations, Basis::modelled, &StoredAllocation::basis) > 0;
  return (has_model || allocations.empty()) && std::ranges::none_of(allocations, disagrees) ? Basis::modelled
                                                                                            : Basis::observed;
}

std::string why_no_more_came(const StoredAuction& auction, const std::vector<StoredResponse>& responses,
                             const StoredResponse& party) {
  std::optional<Price> nearest;
  const Price limit = party.price.value_or(auction.start_price);
  for (const StoredResponse& other : responses) {
    if (other.side == party.side || other.withdrawn || !other.price ||
        !beyond(party.side, *other.price, limit))
      continue;
    nearest = less_aggressive(party.side, *other.price, nearest.value_or(*other.price));
  }
  return nearest ? fmt::format("at {} it never reached the next response, {}", to_string(limit),
                               to_string(*nearest))
                 : "the inputs show no more interest that could trade with it";
}

/// An order that rested, in the side and sign of its instrument's canonical form.
struct RestedOrder {
  RowId ticket = 0;
  TimelineEntry entry;
  CanonicalForm form;
  Side side = Side::buy;
  Price price;
  Timestamp from;
  Timestamp to;
};

/// Selects from the rows `x` of a table in the order's instrument, as it is spelled in `i`, while the order
/// rested.
sql::Statement query_while_resting(const Database& db, const RestedOrder& order, std::string_view columns,
                                   std::string_view joins) {
  return db.query(
      fmt::format(
          "SELECT i.instrument, x.price, x.size, {} FROM instrument_rows i {} WHERE i.canonical = ?1 AND "
          "i.run_id = ?2 AND x.time_ns BETWEEN ?3 AND ?4 AND x.cancel_ref IS NULL ORDER BY x.time_ns, x.id",
          columns, joins),
      {to_string(order.form.instrument), order.entry.run_id, order.from, order.to});
}

Rivals ranked_ahead(const Database& db, const RestedOrder& order) {
  Rivals rivals;
  sql::Statement row =
      query_while_resting(db, order, "x.side, t.id, t.member, t.order_id, t.origin",
                          "CROSS JOIN ticket_rows t ON t.instrument_ref = i.id AND t.time_ns <= ?4 CROSS "
                          "JOIN fill_rows x ON x.ticket_ref = t.id AND NOT x.aggressor");
  while (row.next()) {
    const CanonicalForm form = canonical_form(parse_instrument(row.take<std::string>()));
    Fill fill;
    RowId ticket = 0;
    std::string member, order_id, origin;
    row.read(fill.price, fill.size, fill.side, ticket, member, order_id, origin);
    const Price price = form.convert(fill.price);
    if (ticket == order.ticket || !fill.side || form.convert(*fill.side) != order.side ||
        beyond(order.side, order.price, price))
      continue;
    rivals.add(fill.size, order.form.convert(price), party_title(member, order_id),
               price == order.price ? origin : "a better price");
  }
  return rivals;
}

std::string by_the_prints(const Database& db, const RestedOrder& order) {
  std::optional<Price> nearest;
  sql::Statement row = query_while_resting(
      db, order, "0", "CROSS JOIN print_rows x ON x.instrument_ref = i.id AND x.action = 'trade'");
  while (row.next()) {
    const CanonicalForm form = canonical_form(parse_instrument(row.take<std::string>()));
    const Price price = form.convert(row.take<Price>());
    nearest = less_aggressive(order.side, price, nearest.value_or(price));
  }
  const std::string own = to_string(order.form.convert(order.price));
  if (!nearest) return "the inputs show no more interest that came to its price, " + own;
  if (!beyond(order.side, *nearest, order.price))
    return "the venue printed at its price, " + own + ", but the inputs name no order that ranked ahead";
  return fmt::format("trading never reached its price, {}, and came no nearer than {}", own,
                     to_string(order.form.convert(*nearest)));
}

}  // namespace

Shortfall why_unfilled(const StoredAuction& auction, const std::vector<StoredAllocation>& allocations,
                       const std::vector<StoredResponse>& responses, const StoredResponse& party) {
  Shortfall shortfall{party.size, "", telling_account(auction, allocations)};
  const bool supplies = party.side != auction.side;
  bool traded_at_its_price = false;
  Rivals rivals;
  for (const StoredAllocation& share : allocations) {
    if (share.basis != shortfall.basis) continue;
    // With no receiver named, it was the auctioned order.
    const RowId receiver = share.receiver != 0 ? share.receiver : auction.ticket.value_or(0);
    if (share.ticket == party.ticket || receiver == party.ticket) {
      shortfall.size -= share.size;
      continue;
    }
    const bool is_its_price = !party.price || !beyond(party.side, share.price, *party.price);
    traded_at_its_price = traded_at_its_price || is_its_price;
    if (supplies) {
      rivals.add(share.size, share.price, party_title(share.member, share.order_id),
                 is_its_price ? share.tier : "a better price");
    } else if (is_its_price) {
      rivals.add(share.size, share.price, party_title(share.receiver_member, share.receiver_order_id));
    }
  }
  if (shortfall.size <= 0) return {};
  if (party.withdrawn) {
    shortfall.text = "it was cancelled or rejected before the end";
  } else if (supplies && !traded_at_its_price && party.price &&
             beyond(party.side, auction.start_price, *party.price)) {
    shortfall.text = fmt::format("at {} it never reached the start price, {}", to_string(*party.price),
                                 to_string(auction.start_price));
  } else if (!rivals.empty()) {
    shortfall.text = "others ranked ahead or shared with it: " + rivals.text();
  } else {
    shortfall.text = why_no_more_came(auction, responses, party);
  }
  return shortfall;
}

void add_unfilled_orders(EntryCollector& entries) {
  // Its last posting, and what ended it. An order that was replaced lives on in its successor.
  sql::Statement row = entries.query(R"(
    SELECT t.id, t.run_id, t.member, t.order_id, i.instrument, t.side, p.price, p.time_ns, e.time_ns, e.size
    FROM tickets CROSS JOIN ticket_rows t USING (id) CROSS JOIN instrument_rows i ON i.id = t.instrument_ref
    CROSS JOIN order_event_rows p ON p.id = (SELECT max(id) FROM order_event_rows WHERE ticket_ref = t.id AND event = 'posted')
    CROSS JOIN order_event_rows e ON e.ticket_ref = t.id AND e.id > p.id AND e.event IN ('cancelled', 'expired')
    WHERE e.reason IS NOT 'replaced' AND e.time_ns > p.time_ns AND e.time_ns BETWEEN ?1 AND ?2)");
  OrderRefutations refutations(entries.db());
  while (row.next()) {
    RestedOrder order{.entry = {.kind = "unfilled", .basis = EntryBasis::modelled}};
    TimelineEntry& entry = order.entry;
    std::string instrument;
    Quantity left = 0;
    row.read(order.ticket, entry.run_id, entry.member, entry.order_id, instrument, order.side, order.price,
             order.from, order.to, left);
    if (refutations.refutes_event({std::numeric_limits<RowId>::max(), order.ticket, order.to},
                                  OrderEventKind::cancelled, left))
      continue;
    order.form = canonical_form(parse_instrument(instrument));
    order.side = order.form.convert(order.side);
    order.price = order.form.convert(order.price);
    const Rivals rivals = ranked_ahead(entries.db(), order);
    entry.time = order.to;
    entry.text =
        fmt::format("{} did not fill {} on the book: {}", party_title(entry.member, entry.order_id), left,
                    rivals.empty() ? by_the_prints(entries.db(), order)
                                   : "others ranked ahead or shared with it: " + rivals.text());
    entries.add({order.to, Place::last, Place::Stage::verdict}, std::move(entry));
  }
}

}  // namespace tapewatch
