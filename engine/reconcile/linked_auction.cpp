#include "engine/reconcile/linked_auction.hpp"

#include <algorithm>

#include "engine/auctions/timer.hpp"
#include "engine/market/net_market.hpp"
#include "engine/protections/collar.hpp"
#include "model/digest.hpp"

namespace tapewatch::reconcile {
namespace {

/// For a notice in an event file that gives none.
std::string derived_notice_id(const AuctionNotice& notice, Timestamp time) {
  constexpr std::size_t digits = 12;
  const std::string facts = to_string(notice.instrument) + '\n' + std::to_string(epoch_ns(time)) + '\n' +
                            std::string(name(notice.side)) + '\n' + to_string(notice.price);
  return "N" + sha256_hex(facts).substr(0, digits);
}

/// Restates an announced auction in an order's own side, sign and leg order.
void restate(Auction& auction, const Instrument& instrument) {
  const bool flips = canonical_form(auction.instrument).reversed != canonical_form(instrument).reversed;
  auction.instrument = instrument;
  if (!flips) return;
  auction.side = opposite(auction.side);
  auction.start_price = -auction.start_price;
  auction.national = for_reversed_legs(auction.national);
  if (auction.implied_collar) auction.implied_collar = -*auction.implied_collar;
}

bool has_auction_type(const PrintRef& print) { return is_auction_print(print->print.trade.condition); }

}  // namespace

Side canonical_side(const Auction& auction) {
  return canonical_form(auction.instrument).convert(auction.side);
}

Price canonical_price(const Auction& auction) {
  return canonical_form(auction.instrument).convert(auction.start_price);
}

Auction announced_auction(const AuctionNotice& notice, const Sighting& sighting, MarketState& market) {
  const RuleSettings& rules = market.settings().rules;
  Auction auction{
      .auction_id = notice.auction_id.empty() ? derived_notice_id(notice, sighting.time) : notice.auction_id,
      .mechanism = notice.mechanism,
      .instrument = notice.instrument,
      .underlying = market.underlying_of(notice.instrument),
      .member = notice.member,
      .side = notice.side,
      .start_price = notice.price,
      .size = notice.matched + std::abs(notice.imbalance),
      .start = sighting.time,
      .timer = auction_timer(notice.mechanism, rules),
      .series_close = market.close_of(notice.instrument),
      .national = published_market(notice.instrument, market, sighting.time),
      .why = {.detail = "announced by the exchange"},
      .basis = Basis::observed,
      .notice = sighting};
  auction.end = auction.start + auction.timer;
  // A notice well after the close shows that the close is not when it was thought to be.
  const bool began_in_session = auction.start <= auction.series_close + market.settings().input.link_ms;
  if (began_in_session && auction.series_close < auction.end) {
    auction.end = std::max(auction.start, auction.series_close);
    auction.end_reason = EndReason::close;
  }
  if (notice.mechanism == Mechanism::clep) {
    if (const auto collar =
            market_collar(notice.side, auction.national, collar_terms(notice.instrument, market))) {
      auction.implied_collar = collar->price;
    }
  }
  return auction;
}

Auction merged_auction(const LinkedAuction& linked) {
  Auction auction = linked.best();
  auction.ladder_id = linked.first_rung ? linked.first_rung->id() : linked.id();
  auction.step = linked.step;
  if (!linked.announced) return auction;

  if (const TicketRef initiator = linked.initiator()) {
    restate(auction, initiator->order.instrument);
    auction.initiator = initiator;
    auction.member = initiator->order.member;
  }
  if (const std::optional<Auction>& model = linked.modelled) {
    // An ISO PRIME is announced as a PRIME.
    auction.mechanism = model->mechanism;
    auction.paired_contra = model->paired_contra;
    auction.why = model->why;
    auction.responses = model->responses;
    auction.allocations = model->allocations;
    auction.modelled_start_price = model->start_price;
    if (linked.model_has_ended) auction.modelled_filled = model->filled;
    auction.national_at_end = model->national_at_end;
    auction.modelled_start = model->modelled_start;
    auction.modelled_end = model->modelled_end;
  } else if (auction.mechanism == Mechanism::prime) {
    const auto is_iso_auction = [](const PrintRef& print) {
      return has_auction_type(print) && is_iso_print(print->print.trade.condition);
    };
    if (std::ranges::any_of(linked.prints, is_iso_auction)) auction.mechanism = Mechanism::iso_prime;
  }
  return auction;
}

std::vector<PrintRef> possible_prints(const LinkedAuction& linked, std::vector<PrintRef> nearby) {
  const Auction& auction = *linked.announced;
  const Side side = canonical_side(auction);
  const Price limit = canonical_price(auction);
  const bool is_simple = !is_complex(auction.instrument);
  const bool has_typed_prints = is_simple && std::ranges::any_of(nearby, has_auction_type);

  std::erase_if(nearby, [&](const PrintRef& held) {
    const Print& print = held->print;
    if (!print.auction_id.empty() && print.auction_id != auction.auction_id) return true;
    if (has_typed_prints) return !has_auction_type(held);
    if (is_simple && !is_regular_print(print.trade.condition)) return true;
    // A print beyond the start price is another trade's: the remainder's next step, or ordinary trading in
    // the series.
    return (is_simple || linked.modelled) && beyond(side, held->canonical_price(), limit);
  });
  return nearby;
}

void keep_own_prints(LinkedAuction& linked, const InputSettings& input) {
  std::vector<PrintRef>& prints = linked.prints;
  const auto is_in_auction = [&](const PendingPrint::Party& party) {
    return party.auction_id == linked.id();
  };
  const Auction& auction = *linked.announced;
  std::erase_if(prints, [&](const PrintRef& held) {
    if (!linked.initiator()) return false;
    if (!held->parties.empty()) return std::ranges::none_of(held->parties, is_in_auction);
    // Fills are known only up to `link` after the auction's end. A late print may belong to one still to
    // come.
    return linked.modelled && held->print.time > auction.end + input.link_ms / 2;
  });

  std::ranges::stable_sort(
      prints, {}, [&](const PrintRef& held) { return std::chrono::abs(held->print.time - auction.end); });
  Quantity size = 0;
  auto beyond_size = prints.begin();
  while (beyond_size != prints.end() && (size < auction.size || auction.size == 0))
    size += (*beyond_size++)->size();
  // Orders that joined a Complex Auction or a cLEP trade with it, at its one price and at the same instant.
  const bool is_open_to_both_sides =
      auction.mechanism == Mechanism::complex || auction.mechanism == Mechanism::clep;
  const auto is_anothers = [&, nearest = prints.empty() ? nullptr : prints.front()](const PrintRef& held) {
    if (!held->parties.empty()) return false;
    return !is_open_to_both_sides || held->canonical_price() != nearest->canonical_price() ||
           std::chrono::abs(held->print.time - nearest->print.time) > input.skew_ms;
  };
  prints.erase(std::remove_if(beyond_size, prints.end(), is_anothers), prints.end());
  std::ranges::sort(prints, {}, &PendingPrint::number);
}

}  // namespace tapewatch::reconcile
