#include "engine/auctions/running_auction.hpp"

#include <cassert>

#include <fmt/core.h>

#include "engine/auctions/timer.hpp"
#include "model/digest.hpp"

namespace tapewatch::matching {
namespace {

/// The prefix keeps it apart from announced ids, which are numbers.
std::string modelled_auction_id(const Auction& auction) {
  constexpr std::size_t digits = 12;
  const std::string facts =
      fmt::format("{}\n{}\n{}\n{}\n{}\n{}", to_string(canonical_form(auction.instrument).instrument),
                  epoch_ns(auction.start), name(auction.mechanism), auction.step, auction.member,
                  auction.initiator->order.id);
  return "M" + sha256_hex(facts).substr(0, digits);
}

}  // namespace

RunningAuction::RunningAuction(VenueDay& day, LiveOrder& initiator, AuctionTerms terms,
                               Timestamp series_close)
    : day_(day),
      side_(initiator.side),
      start_price_(terms.start_price),
      reversed_(initiator.reversed),
      started_(day.next_sequence()),
      account_{.mechanism = terms.mechanism,
               .instrument = initiator.terms().instrument,
               .underlying = initiator.ticket()->underlying,
               .initiator = initiator.ticket(),
               .member = initiator.terms().member,
               .paired_contra = std::move(terms.paired_contra),
               .side = initiator.terms().side,
               .start_price = initiator.own(terms.start_price),
               .size = terms.size.value_or(initiator.open),
               .start = terms.start.value_or(day.now),
               .timer = auction_timer(terms.mechanism, day.rules),
               .series_close = series_close,
               .national = initiator.own(terms.national),
               .why = std::move(terms.why),
               .modelled_start = day.outcomes.next_moment()} {
  // Rule 518(b)(8).
  if (initiator.has(OrderFlag::attributable)) account_.why.detail += "; the notice shows " + account_.member;
  const bool on_ladder = terms.mechanism == Mechanism::clep;
  if (on_ladder) account_.step = ++initiator.ladder_steps;
  account_.auction_id = modelled_auction_id(account_);
  if (on_ladder && account_.step == 1) initiator.ladder_id = id();
  account_.ladder_id = on_ladder ? initiator.ladder_id : id();
  day_.outcomes.auction_started(account_);
}

// Rule 518(d)(3) lets the close end a Complex Auction. Assumed: it ends the other mechanisms too.
EndReason RunningAuction::due_reason() const {
  return due() < account_.start + account_.timer ? EndReason::close : EndReason::timer;
}

void RunningAuction::note_response(const LiveOrder& order) {
  responses_[order.sequence] = account_.responses.size();
  account_.responses.push_back({.ticket = order.ticket(),
                                .time = std::max(order.ticket()->received, start()),
                                .side = reversed_ ? opposite(order.side) : order.side,
                                .price = order.limit ? Bound(own(*order.limit)) : std::nullopt,
                                .size = order.open});
}

void RunningAuction::note_withdrawal(const LiveOrder& order) {
  const auto response = responses_.find(order.sequence);
  if (response != responses_.end()) account_.responses[response->second].withdrawn = day_.now;
}

void RunningAuction::note_fill(const LiveOrder& taker, const Claim& grant, Price price, Quantity size) {
  account_.filled += size;
  account_.allocations.push_back({grant.order != nullptr ? grant.order->ticket() : nullptr, name(grant.tier),
                                  own(price), size, Basis::modelled, taker.ticket()});
}

void RunningAuction::stop(EndReason reason, const PriceRange& national) {
  assert(account_.start <= day_.now && day_.now <= account_.start + account_.timer);
  account_.end = day_.now;
  account_.end_reason = reason;
  account_.national_at_end = reversed_ ? for_reversed_legs(national) : national;
  account_.modelled_end = day_.outcomes.next_moment();
}

void RunningAuction::finish() { day_.outcomes.auction_ended(std::move(account_)); }

}  // namespace tapewatch::matching
