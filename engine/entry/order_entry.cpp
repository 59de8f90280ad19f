#include "engine/entry/order_entry.hpp"

#include "engine/entry/admission.hpp"

namespace tapewatch::matching {
namespace {

Order contra_order_of(const Cross& cross) {
  const Order& agency = cross.agency;
  Order contra{.id = cross.contra_id,
               .member = cross.contra_member.empty() ? agency.member : cross.contra_member,
               .origin = cross.contra_origin,
               .instrument = agency.instrument,
               .side = opposite(agency.side),
               .size = agency.size,
               .price = agency.price,
               .stock_mark = agency.stock_mark};
  if (cross.auto_match_price || agency.flags.has(OrderFlag::auto_match))
    contra.flags.set(OrderFlag::auto_match);
  return contra;
}

Order quote_side_of(const MakerQuote& quote, Side side) {
  return {.member = quote.member,
          .origin = Origin::market_maker,
          .instrument = quote.instrument,
          .side = side,
          .size = quote.sides[side] ? quote.sides[side]->size : 0,
          .price = price_of(quote.sides[side]),
          .flags = quote.post_only ? OrderFlags{OrderFlag::post_only} : OrderFlags{}};
}

std::optional<Ruling> quote_refusal(const MakerQuote& quote) {
  if (is_complex(quote.instrument)) {
    return Ruling{"complex_quote", {order_entry_rule, "standing quotes in strategies are not modelled"}};
  }
  for (const Side side : both_sides) {
    if (!quote.sides[side]) continue;
    if (auto refusal = option_price_refusal(quote.sides[side]->price, Price{})) return refusal;
  }
  const auto& [bid, ask] = quote.sides;
  if (bid && ask && bid->size > 0 && ask->size > 0 && bid->price >= ask->price) {
    return Ruling{"crossed_quote", {order_entry_rule, "its bid is not below its offer"}};
  }
  return std::nullopt;
}

Ruling passed_checks(const LiveOrder& order) {
  if (order.ticket->cross == CrossMechanism::prime) return {{}, {"515A(a)(1)", {}}};
  return {{}, {is_complex(order.terms().instrument) ? "518(b)" : "516", {}}};
}

}  // namespace

std::shared_ptr<Ticket> OrderEntry::ticket_for(Order order, TicketRole role, const Event& event,
                                               const Destination& destination) {
  const auto* listing = std::get_if<Listing>(&destination);
  std::string underlying =
      listing != nullptr ? listing->matcher->underlying() : day_.market.underlying_of(order.instrument);
  return std::make_shared<Ticket>(
      Ticket{std::move(order), role, event.time, event.source, std::move(underlying)});
}

LiveOrder& OrderEntry::accept(LiveOrder order, Ruling ruling) {
  if (order.sequence == 0) order.sequence = order.priced_at = day_.next_sequence();
  LiveOrder& accepted = index_.add(std::move(order));
  day_.outcomes.accepted(accepted, std::move(ruling));
  return accepted;
}

LiveOrder& OrderEntry::accept(LiveOrder order) {
  Ruling ruling = passed_checks(order);
  return accept(std::move(order), std::move(ruling));
}

void OrderEntry::reject(const TicketRef& ticket, Ruling ruling) {
  day_.outcomes.refused(OrderEventKind::rejected, ticket, std::move(ruling));
}

void OrderEntry::take(const Order& order, const Event& event) {
  const Destination destination = matchers_.open(order.instrument);
  TicketRef ticket = ticket_for(order, TicketRole::order, event, destination);
  if (const auto* ruling = std::get_if<Ruling>(&destination)) return reject(ticket, *ruling);
  LiveOrder live = live_order(std::move(ticket), std::get<Listing>(destination));
  Matcher& matcher = *live.matcher;
  matcher.refresh();
  if (auto refusal = order_refusal(day_, index_, live)) return reject(live.ticket, std::move(*refusal));
  matcher.enter(accept(std::move(live)));
}

void OrderEntry::take(const Cross& cross, const Event& event) {
  const Destination destination = matchers_.open(cross.agency.instrument);
  const auto agency_ticket = ticket_for(cross.agency, TicketRole::agency, event, destination);
  const auto contra_ticket = ticket_for(contra_order_of(cross), TicketRole::contra, event, destination);
  agency_ticket->cross = contra_ticket->cross = cross.mechanism;
  const auto reject_both = [&](const Ruling& ruling) {
    reject(agency_ticket, ruling);
    reject(contra_ticket, ruling);
  };
  if (const auto* ruling = std::get_if<Ruling>(&destination)) return reject_both(*ruling);

  const auto& listing = std::get<Listing>(destination);
  const LiveOrder agency = live_order(agency_ticket, listing);
  LiveOrder contra = live_order(contra_ticket, listing);
  listing.matcher->refresh();
  if (const auto refusal = cross_refusal(day_, index_, agency, contra)) return reject_both(*refusal);
  if (contra.has(OrderFlag::auto_match)) {
    contra.limit = cross.auto_match_price ? Bound(contra.own(*cross.auto_match_price)) : std::nullopt;
  }
  LiveOrder& accepted_agency = accept(agency);
  listing.matcher->enter(accepted_agency, accept(std::move(contra)));
}

void OrderEntry::take(const MakerQuote& quote, const Event& event) {
  const std::optional<Ruling> refusal = quote_refusal(quote);
  const Destination destination = refusal ? *refusal : matchers_.open(quote.instrument);
  const auto ticket = [&](Side side) {
    return ticket_for(quote_side_of(quote, side), TicketRole::quote, event, destination);
  };
  if (const auto* ruling = std::get_if<Ruling>(&destination)) {
    return reject(ticket(quote.sides.bid ? Side::buy : Side::sell), *ruling);
  }

  auto& matcher = static_cast<SeriesMatcher&>(*std::get<Listing>(destination).matcher);
  if (day_.now >= matcher.hours().close) return;
  BySide<LiveOrder*>& standing = matcher.maker_quotes()[quote.member];
  if (standing.bid == nullptr) {
    for (const Side side : both_sides) {
      standing[side] = &index_.add(
          {.ticket = ticket(side), .matcher = &matcher, .side = side, .tier = Tier::priority_quote});
    }
    standing.bid->other_side = standing.ask;
    standing.ask->other_side = standing.bid;
  }
  matcher.refresh();
  BySide<TicketRef> tickets;
  for (const Side side : both_sides) {
    if (quote.sides[side]) tickets[side] = ticket(side);
  }
  matcher.requote(standing, tickets);
}

}  // namespace tapewatch::matching
