#include "engine/reconcile/races.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/book/bounds.hpp"
#include "engine/citations.hpp"
#include "model/overloaded.hpp"
#include "model/prefetch.hpp"

namespace tapewatch::reconcile {
namespace {

bool has_leg_in(std::span<const Leg> legs, const Security& series) {
  return std::ranges::count(legs, series, &Leg::security) > 0;
}

bool share_a_series(std::span<const Leg> legs, const Instrument& other) {
  if (const auto* option = std::get_if<OptionSymbol>(&other)) return has_leg_in(legs, *option);
  if (const auto* product = std::get_if<ProductId>(&other)) return has_leg_in(legs, *product);
  const auto* strategy = std::get_if<Strategy>(&other);
  return strategy != nullptr && std::ranges::any_of(strategy->legs, [&](const Leg& theirs) {
           return !theirs.is_stock() && has_leg_in(legs, theirs.security);
         });
}

/// "0.3 ms before"
std::string lead_phrase(Timestamp time, Timestamp moment) {
  const auto distance = std::chrono::ceil<std::chrono::microseconds>(std::chrono::abs(time - moment));
  return format_milliseconds(distance) + (time <= moment ? " before" : " after");
}

}  // namespace

const Ticket* Races::Message::order() const {
  const auto* ticket = std::get_if<TicketRef>(&subject);
  return ticket != nullptr ? ticket->get() : nullptr;
}

bool Races::Message::shares_a_series(std::span<const Leg> legs) const {
  return std::visit(
      Overloaded{[&](const TicketRef& ticket) { return share_a_series(legs, ticket->order.instrument); },
                 [&](const std::unique_ptr<Instrument>& other) { return share_a_series(legs, *other); },
                 [&](const auto& series) { return has_leg_in(legs, series); }},
      subject);
}

Races::Races(const MarketState& market)
    : market_(market),
      skew_(market.settings().input.skew_ms),
      memory_(std::min<Duration>(std::chrono::seconds(1) + 2 * market.settings().input.link_ms,
                                 market.history_span() - skew_)) {}

void Races::note(const Event& event) {
  advance_to(event.time);
  const auto* quote = std::get_if<MakerQuote>(&event.body);
  if (quote == nullptr) return;
  Message& message = messages_.emplace_back();
  message.time = now_;
  message.maker = &makers_.keep(quote->member);
  if (const auto* option = std::get_if<OptionSymbol>(&quote->instrument)) {
    message.subject = *option;
  } else if (const auto* product = std::get_if<ProductId>(&quote->instrument)) {
    message.subject = *product;
  } else {
    message.subject = std::make_unique<Instrument>(quote->instrument);
  }
}

void Races::note(const OrderEvent& event) {
  advance_to(event.time);
  const bool is_arrival = event.kind == OrderEventKind::accepted && event.why.rule != record_rule;
  const bool is_request = event.kind == OrderEventKind::request_rejected ||
                          (event.kind == OrderEventKind::cancelled && event.why.rule == order_entry_rule);
  if (is_arrival || is_request) messages_.push_back({now_, nullptr, event.ticket});
}

void Races::advance_to(Timestamp now) {
  now_ = std::max(now_, now);
  while (!messages_.empty() && messages_.front().time < now_ - memory_ - skew_) {
    messages_.pop_front();
    // Letting go of a ticket writes to it, long after it left the cache.
    if (!messages_.empty()) prefetch(messages_.front().order(), 1);
  }
}

std::string Races::behind(const Difference& difference) const {
  if (!difference.ticket || difference.ticket->role == TicketRole::unseen) return "";
  const Ticket& ticket = *difference.ticket;
  const bool is_disordered = disordered_.contains(ticket.underlying);
  // An order is accepted or rejected on the market's prices, so a change of size is no race for it.
  const bool is_on_entry = difference.kind == DifferenceKind::missing_reject ||
                           difference.kind == DifferenceKind::unexpected_reject;
  for (const Timestamp moment : {is_on_entry ? ticket.received : difference.time, ticket.received}) {
    if (moment < now_ - memory_) continue;
    const Span span{moment - skew_, moment, is_disordered ? moment + skew_ : moment};
    // A race takes two. The order's own arrival is one, and so is an auction's timer.
    const bool needs_two = !is_disordered && moment != ticket.received && difference.auction_id.empty();
    std::string race = needs_two ? "" : racing_quote(ticket, span, is_on_entry);
    if (is_on_entry && !ticket.cross && race.empty()) continue;
    if (std::string message = racing_message(ticket, span, needs_two); !message.empty())
      race = std::move(message);
    if (!race.empty()) return race + (moment == difference.time ? " it" : " its order arrived");
  }
  return "";
}

std::string Races::racing_message(const Ticket& ticket, Span span, bool needs_two) const {
  const std::vector<Leg> legs = legs_of(ticket.order.instrument);
  const Message* nearest = nullptr;
  absl::flat_hash_set<std::string> members;
  const auto distance = [&](const Message& message) { return std::chrono::abs(message.time - span.at); };
  for (auto each = std::ranges::lower_bound(messages_, span.from, {}, &Message::time);
       each != messages_.end() && each->time <= span.to; ++each) {
    if (!each->shares_a_series(legs)) continue;
    const std::string& member = each->member();
    members.insert(member);
    // One connection keeps its order.
    if (member != ticket.order.member && (nearest == nullptr || distance(*each) < distance(*nearest)))
      nearest = &*each;
  }
  if (nearest == nullptr || (needs_two && members.size() < 2)) return "";
  const Ticket* order = nearest->order();
  return fmt::format("{}'s {} came {}", nearest->member(),
                     order != nullptr ? "message about order " + order->order.id : "quote",
                     lead_phrase(nearest->time, span.at));
}

std::string Races::racing_quote(const Ticket& ticket, Span span, bool prices_only) const {
  std::string race;
  for (const Leg& leg : legs_of(ticket.order.instrument)) {
    const std::optional<SeriesId> series = market_.find(leg.security);
    if (!series) continue;
    for (const VenueQuote& current : market_.quotes(*series)) {
      std::optional<VenueQuote> later;
      const auto look_at = [&](const VenueQuote& quote) {
        const bool has_moved = later && matching::prices_of(later->sides) != matching::prices_of(quote.sides);
        const bool counts = has_moved || (later && !prices_only && quote.venue == market_.home_venue() &&
                                          later->sides != quote.sides);
        if (counts && later->time <= span.to && race.empty()) {
          race =
              fmt::format("{}'s quote changed {}", to_string(quote.venue), lead_phrase(later->time, span.at));
        }
        later = quote;
        return race.empty() && quote.time >= span.from;
      };
      // By reference, or std::function would allocate.
      market_.walk_back(*series, current.venue, std::cref(look_at));
    }
  }
  return race;
}

}  // namespace tapewatch::reconcile
