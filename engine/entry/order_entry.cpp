#include "engine/entry/order_entry.hpp"

#include <algorithm>

#include "engine/entry/admission.hpp"

namespace tapewatch::matching {
namespace {

/// One part for each member, the largest first.
std::vector<CrossAllocation> contra_parts(const Cross& cross) {
  if (cross.contra_allocations.empty()) {
    return {{cross.agency.size, cross.contra_origin,
             cross.contra_member.empty() ? cross.agency.member : cross.contra_member}};
  }
  std::vector<CrossAllocation> parts;
  for (const CrossAllocation& each : cross.contra_allocations) {
    const auto same = std::ranges::find(parts, each.member, &CrossAllocation::member);
    if (same == parts.end()) {
      parts.push_back(each);
    } else {
      same->size += each.size;
    }
  }
  std::ranges::stable_sort(parts, std::greater{}, &CrossAllocation::size);
  return parts;
}

Order contra_order_of(const Cross& cross, const CrossAllocation& part) {
  const Order& agency = cross.agency;
  Order contra{.id = cross.contra_id,
               .member = part.member,
               .origin = part.origin,
               .instrument = agency.instrument,
               .side = opposite(agency.side),
               .size = part.size,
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

/// The exchange may have seen another market.
bool rests_on_market(const Ruling& refusal) {
  return refusal.reason == "stop_price" || refusal.reason == "penny_wide" ||
         refusal.reason == "outside_implied_market";
}

Ruling passed_checks(const LiveOrder& order) {
  if (order.ticket()->cross == CrossMechanism::prime) return {{}, {"515A(a)(1)", {}}};
  return {{}, {is_complex(order.terms().instrument) ? "518(b)" : "516", {}}};
}

}  // namespace

std::shared_ptr<Ticket> OrderEntry::ticket_for(const Order& order, TicketRole role, const Event& event,
                                               const Destination& destination) {
  const auto* listing = std::get_if<Listing>(&destination);
  auto ticket = std::make_shared<Ticket>();
  ticket->order = order;
  ticket->role = role;
  ticket->received = event.time;
  ticket->source = event.source;
  if (listing != nullptr) {
    ticket->underlying = listing->matcher->underlying();
  } else {
    ticket->underlying = day_.market.underlying_of(order.instrument);
  }
  ticket->session = session_of(event);
  return ticket;
}

LiveOrder& OrderEntry::accept(LiveOrder&& order, Ruling ruling) {
  if (order.sequence == 0) order.sequence = order.priced_at = day_.next_sequence();
  LiveOrder& accepted = index_.add(std::move(order));
  day_.outcomes.accepted(accepted, std::move(ruling));
  return accepted;
}

LiveOrder& OrderEntry::accept(LiveOrder&& order) {
  Ruling ruling = passed_checks(order);
  return accept(std::move(order), std::move(ruling));
}

void OrderEntry::reject(const TicketRef& ticket, Ruling ruling) {
  day_.outcomes.refused(OrderEventKind::rejected, ticket, std::move(ruling));
}

void OrderEntry::take(const Order& order, const Event& event) {
  index_.expect(order.member, order.id);
  const Destination destination = matchers_.open(order.instrument);
  TicketRef ticket = ticket_for(order, TicketRole::order, event, destination);
  if (const auto* ruling = std::get_if<Ruling>(&destination)) return reject(ticket, *ruling);
  LiveOrder live = live_order(std::move(ticket), std::get<Listing>(destination));
  Matcher& matcher = *live.matcher;
  matcher.refresh();
  if (auto refusal = order_refusal(day_, index_, live)) return reject(live.ticket(), std::move(*refusal));
  matcher.enter(accept(std::move(live)));
}

void OrderEntry::take(const Cross& cross, const Event& event) {
  const Destination destination = matchers_.open(cross.agency.instrument);
  const auto agency_ticket = ticket_for(cross.agency, TicketRole::agency, event, destination);
  agency_ticket->cross = cross.mechanism;
  std::vector<TicketRef> contra_tickets;
  for (const CrossAllocation& part : contra_parts(cross)) {
    const auto ticket = ticket_for(contra_order_of(cross, part), TicketRole::contra, event, destination);
    ticket->cross = cross.mechanism;
    ticket->sender = cross.agency.member;
    contra_tickets.push_back(ticket);
  }
  const auto reject_all = [&](const Ruling& ruling) {
    reject(agency_ticket, ruling);
    for (const TicketRef& ticket : contra_tickets) reject(ticket, ruling);
  };
  if (const auto* ruling = std::get_if<Ruling>(&destination)) return reject_all(*ruling);

  const auto& listing = std::get<Listing>(destination);
  CheckedCross checked{live_order(agency_ticket, listing)};
  listing.matcher->refresh();
  std::optional<Ruling> refusal;
  for (const TicketRef& ticket : contra_tickets) {
    LiveOrder& contra = checked.contras.emplace_back(live_order(ticket, listing));
    if (contra.has(OrderFlag::auto_match) && cross.mechanism == CrossMechanism::prime) {
      contra.limit = cross.auto_match_price ? Bound(contra.own(*cross.auto_match_price)) : std::nullopt;
    }
    if (!refusal) refusal = cross_refusal(day_, index_, checked.agency, contra);
  }
  if (!refusal) {
    const Ruling ruling = passed_checks(checked.agency);
    return enter(std::move(checked), ruling);
  }
  reject_all(*refusal);
  while (!rejected_crosses_.empty() &&
         rejected_crosses_.front().agency.ticket()->received + day_.correction_delay() < day_.now)
    rejected_crosses_.pop_front();
  if (cross.mechanism == CrossMechanism::prime && cross.agency.price && rests_on_market(*refusal))
    rejected_crosses_.push_back(std::move(checked));
}

void OrderEntry::enter(CheckedCross cross, const Ruling& ruling) {
  LiveOrder& agency = accept(std::move(cross.agency), ruling);
  OrderList contras;
  for (LiveOrder& contra : cross.contras) contras.push_back(&accept(std::move(contra), ruling));
  agency.matcher->enter(agency, contras);
}

void OrderEntry::overrule_rejection(const Ticket& agency) {
  const auto found = std::ranges::find(rejected_crosses_, &agency,
                                       [](const CheckedCross& each) { return each.agency.ticket().get(); });
  if (found == rejected_crosses_.end()) return;
  CheckedCross cross = std::move(*found);
  rejected_crosses_.erase(found);
  Matcher& matcher = *cross.agency.matcher;
  matcher.refresh();
  const Duration timer = is_complex(agency.order.instrument) ? day_.rules.cprime_ms : day_.rules.prime_ms;
  const auto is_used = [&](const LiveOrder& order) { return index_.was_used(*order.ticket()); };
  if (day_.now >= agency.received + std::min(timer, day_.correction_delay()) || matcher.in_auction() ||
      !matcher.hours().trading_at(day_.now) || is_used(cross.agency) ||
      std::ranges::any_of(cross.contras, is_used))
    return;
  enter(std::move(cross), {"record", {record_rule, "the exchange accepted it"}});
}

StandingQuote& OrderEntry::standing_quote(SeriesMatcher& matcher, const std::string& maker) {
  if (StandingQuote* known = matcher.maker_quotes().find_kept(maker)) return *known;
  StandingQuote& added = matcher.maker_quotes().add(maker);
  for (const Side side : both_sides) index_.list_quote(maker, matcher.underlying(), added[side]);
  return added;
}

SeriesMatcher* OrderEntry::matcher_for(const MakerQuote& quote, const Event& event) {
  const std::optional<Ruling> refusal = quote_refusal(quote);
  if (SeriesMatcher* expected = refusal ? nullptr : forecast_.expected(quote.instrument)) return expected;
  const Destination destination = refusal ? *refusal : matchers_.open(quote.instrument);
  if (const auto* listing = std::get_if<Listing>(&destination))
    return static_cast<SeriesMatcher*>(listing->matcher);
  const Order refused = quote_side_of(quote, quote.sides.bid ? Side::buy : Side::sell);
  reject(ticket_for(refused, TicketRole::quote, event, destination), std::get<Ruling>(destination));
  return nullptr;
}

void OrderEntry::take(const MakerQuote& quote, const Event& event) {
  SeriesMatcher* matcher = matcher_for(quote, event);
  if (matcher == nullptr) return;
  const std::string& maker = makers_.keep(quote.member);
  forecast_.note(*matcher, maker, event.time);
  if (day_.now >= matcher->hours().close) return;
  StandingQuote& standing = standing_quote(*matcher, maker);
  matcher->refresh();
  matcher->requote(standing, quote.sides,
                   {event.time, event.source, session_of(event), quote.mask, quote.post_only});
}

}  // namespace tapewatch::matching
