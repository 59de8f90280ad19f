#include "surveillance/auctions/auction_assembler.hpp"

#include <algorithm>

#include "surveillance/auctions/supply.hpp"

namespace tapewatch {
namespace {

std::pair<Instrument, std::string> auction_key(const Instrument& instrument, const std::string& auction_id) {
  return {canonical_form(instrument).instrument, auction_id};
}

bool is_on_side_of(const Auction& auction, const Ticket& ticket) {
  if (ticket.role == TicketRole::unseen) return false;
  return canonical_form(ticket.order.instrument).convert(ticket.order.side) ==
         canonical_form(auction.instrument).convert(auction.side);
}

}  // namespace

void AuctionAssembler::on_outcome(const Outcome& outcome) {
  if (const auto* print = std::get_if<Print>(&outcome); print != nullptr && is_timely_trade(print->trade)) {
    context_.market.health().note_home_trade(print->underlying, print->time);
  }
  if (const auto* fill = std::get_if<Fill>(&outcome); fill != nullptr && !fill->auction_id.empty()) {
    trades_of(fill->ticket->order.instrument, fill->auction_id, fill->time)
        .fills.push_back({traded_in(*fill, context_.market.home_venue()), fill->sightings});
  } else if (const auto* print = std::get_if<Print>(&outcome);
             print != nullptr && !print->auction_id.empty()) {
    trades_of(print->trade.instrument, print->auction_id, print->time)
        .prints.push_back({traded_in(print->trade, print->time), print->sightings});
  } else if (const auto* ended = std::get_if<Auction>(&outcome)) {
    context_.timers.after(all_known(ended->end), [this, auction = *ended]() mutable {
      add_step(complete_step(std::move(auction)));
    });
  }
}

Timestamp AuctionAssembler::all_known(Timestamp end) const {
  return end + context_.settings().input.link_ms + context_.outcome_delay();
}

AuctionAssembler::Trades& AuctionAssembler::trades_of(const Instrument& instrument,
                                                      const std::string& auction_id, Timestamp time) {
  const auto [listed, is_new] = trades_.try_emplace(auction_key(instrument, auction_id));
  // Longer than any auction, so this only clears what no auction came to claim.
  constexpr std::chrono::seconds patience{30};
  if (is_new) context_.timers.after(time + patience, [this, key = listed->first] { trades_.erase(key); });
  return listed->second;
}

AuctionStep AuctionAssembler::complete_step(Auction auction) {
  AuctionStep step{.auction = std::move(auction)};
  const Auction& ended = step.auction;
  find_supply(step);

  auto claimed = trades_.extract(auction_key(ended.instrument, ended.auction_id));
  if (!claimed) return step;
  Trades& trades = claimed.mapped();
  std::erase_if(trades.fills, [&](const auto& fill) { return !is_on_side_of(ended, *fill.traded.ticket); });
  const auto has_trade_id = [](const ShownTrade& fill) { return !fill.traded.trade_id.empty(); };
  const bool fills_have_ids = !trades.fills.empty() && std::ranges::all_of(trades.fills, has_trade_id);
  step.trades = std::move(fills_have_ids || trades.prints.empty() ? trades.fills : trades.prints);
  for (ShownTrade& trade : step.trades) {
    Traded& traded = trade.traded;
    if (canonical_form(traded.instrument).reversed != canonical_form(ended.instrument).reversed) {
      traded.price = -traded.price;
    }
    traded.instrument = ended.instrument;
    if (!traded.ticket) traded.ticket = ended.initiator;
  }
  return step;
}

void AuctionAssembler::add_step(AuctionStep step) {
  const Auction& auction = step.auction;
  const Key key =
      auction_key(auction.instrument, auction.ladder_id.empty() ? auction.auction_id : auction.ladder_id);
  const bool may_go_on = auction.mechanism == Mechanism::clep && auction.end_reason == EndReason::timer;
  const Timestamp latest_next_end = auction.end + context_.settings().input.link_ms + auction.timer;

  std::vector<AuctionStep>& steps = ladders_[key].steps;
  steps.push_back(std::move(step));
  if (!may_go_on) return release(key, steps.size());
  // One tick more, so that a next step which ends at the last moment is added first.
  context_.timers.after(all_known(latest_next_end) + Duration(1),
                        [this, key, count = steps.size()] { release(key, count); });
}

void AuctionAssembler::release(const Key& ladder, std::size_t steps) {
  const auto listed = ladders_.find(ladder);
  if (listed == ladders_.end() || listed->second.steps.size() != steps) return;
  offer_(ladders_.extract(listed).mapped());
}

}  // namespace tapewatch
