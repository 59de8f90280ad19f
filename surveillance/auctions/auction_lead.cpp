#include "surveillance/auctions/auction_lead.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "surveillance/alerts/quote_evidence.hpp"
#include "surveillance/auctions/supply.hpp"

namespace tapewatch {
namespace {

constexpr std::size_t max_rows_of_a_kind = 50;

std::string_view mechanism_rule(Mechanism mechanism) {
  if (mechanism == Mechanism::complex) return "518(d)";
  return mechanism == Mechanism::clep ? "518(e)" : "515A";
}

std::string net_price_or_none(const std::optional<Price>& price) {
  return price ? to_string(*price) : "none";
}

Evidence auction_start_evidence(const Auction& auction, Venue home) {
  Evidence row{.time = auction.start,
               .role = "auction",
               .detail = fmt::format(
                   "{} {} began at {} with the {} at {} / {}, for {}, and {} traded in it",
                   mechanism_title(auction.mechanism), auction.auction_id, to_string(auction.start_price),
                   is_complex(auction.instrument) ? "cNBBO" : "NBBO", net_price_or_none(auction.national.bid),
                   net_price_or_none(auction.national.ask), auction.size, auction.filled),
               .instrument = auction.instrument,
               .venue = home,
               .price = auction.start_price,
               .size = auction.size,
               .auction_id = auction.auction_id};
  if (auction.initiator) row.source = auction.initiator->source;
  if (auction.notice) row.source = auction.notice->source;
  return row;
}

std::vector<Evidence> response_evidence(const Auction& auction, Venue home) {
  std::vector<Evidence> rows;
  rows.reserve(auction.responses.size());
  for (const AuctionResponse& response : auction.responses) {
    rows.push_back(
        {.time = response.time,
         .role = "response",
         .detail = fmt::format("{} answered after {}: {} {} at {}{}", ticket_title(*response.ticket),
                               format_milliseconds(response.time - auction.start), name(response.side),
                               response.size, response.price ? to_string(*response.price) : "the market",
                               response.withdrawn ? ", later withdrawn" : ""),
         .source = response.ticket->source,
         .instrument = auction.instrument,
         .venue = home,
         .price = response.price,
         .size = response.size,
         .auction_id = auction.auction_id});
  }
  return rows;
}

std::vector<Evidence> supply_evidence(const AuctionStep& step, const Settings& settings) {
  std::vector<Evidence> rows;
  for (const AuctionAllocation& allocation : step.supply) {
    const TicketRef& ticket = allocation.ticket;
    std::string supplier = ticket ? ticket_title(*ticket) : "an unnamed party";
    if (ticket && settings.groups.contains(ticket->order.member)) {
      supplier += fmt::format(" (group {})", settings.group_of(ticket->order.member));
    }
    const bool has_joined = allocation.receiver && allocation.receiver != step.auction.initiator;
    Evidence& row = rows.emplace_back(
        Evidence{.time = step.auction.end,
                 .role = "allocation",
                 .detail = fmt::format(
                     "{} supplied {} at {}{} ({})", supplier, allocation.size, to_string(allocation.price),
                     has_joined ? " to " + ticket_title(*allocation.receiver) : "", name(allocation.basis)),
                 .instrument = step.auction.instrument,
                 .price = allocation.price,
                 .size = allocation.size,
                 .auction_id = step.auction.auction_id});
    if (ticket) row.source = ticket->source;
  }
  return rows;
}

std::vector<Evidence> step_evidence(const DetectorContext& context, const WholeAuction& whole,
                                    const AuctionStep& step) {
  const Auction& auction = step.auction;
  const Venue home = context.market.home_venue();
  const Window window{auction.start, auction.start, auction.end};
  std::vector<Evidence> rows = window_evidence(
      window, fmt::format("the auction's timer of {} starts", format_milliseconds(auction.timer)),
      fmt::format("the {} ends the auction", name(auction.end_reason)));
  for (const TicketRef& order : {auction.initiator, auction.paired_contra}) {
    if (order) rows.push_back(order_evidence(*order, home));
  }

  std::vector<Evidence> starts;
  std::vector<Evidence> executions;
  starts.reserve(whole.steps.size());
  for (const AuctionStep& each : whole.steps) starts.push_back(auction_start_evidence(each.auction, home));
  for (const auto& [traded, sightings] : step.trades)
    append(executions, execution_evidence(traded, sightings));
  for (std::vector<Evidence> kind :
       {starts, response_evidence(auction, home), supply_evidence(step, context.settings()), executions}) {
    limit_evidence(kind, max_rows_of_a_kind);
    append(rows, std::move(kind));
  }
  append(rows, market_evidence(context, auction.instrument, window));
  return rows;
}

enum class CloseSource : std::uint8_t { known, class_list, regular_hours };

CloseSource close_source(const MarketState& market, const Auction& auction) {
  for (const Leg& leg : legs_of(auction.instrument)) {
    const std::optional<SeriesId> id = market.find(leg.security);
    if (!id || leg.is_stock()) continue;
    const Series& series = market.series(*id);
    if (series.has_stated_close || series.close != auction.series_close) continue;
    if (std::ranges::count(market.settings().rules.late_close_classes, series.underlying) == 0)
      return CloseSource::regular_hours;
    // A listed class that closes on the hour is an expiring series.
    if (eastern_time_of_day(series.close) % std::chrono::hours(1) != Duration{})
      return CloseSource::class_list;
  }
  return CloseSource::known;
}

void involve_traders(Alert& alert, const WholeAuction& whole, const Settings& settings) {
  const auto involve = [&](const TicketRef& ticket) {
    if (!ticket) return;
    const std::string& member = ticket->order.member;
    const bool is_affiliate = settings.group_of(member) == settings.group_of(alert.member);
    alert.involve(member, ticket->role == TicketRole::contra ? "contra"
                          : is_affiliate                     ? "affiliate"
                                                             : "counterparty");
  };
  for (const AuctionStep& step : whole.steps) {
    for (const AuctionAllocation& allocation : step.supply) {
      involve(allocation.ticket);
      involve(allocation.receiver);
    }
  }
}

}  // namespace

bool is_only_modelled(const AuctionStep& step) {
  const auto is_shown = [](const ShownTrade& trade) { return !trade.sightings.empty(); };
  return step.auction.filled > 0 && std::ranges::none_of(step.trades, is_shown) &&
         std::ranges::count(step.auction.allocations, Basis::observed, &AuctionAllocation::basis) == 0;
}

Exposure auction_exposure(const MarketState& market, const WholeAuction& whole) {
  const Timestamp start = whole.first().start;
  Exposure exposure = market_exposure(market, whole.first().instrument, {start, start, whole.last().end});
  for (const AuctionStep& step : whole.steps) {
    if (step.auction.notice) exposure.add_channel(step.auction.notice->channel);
    exposure.add_channels(step.auction.prints);
    // The model's allocation is only as good as its view of every member's responses.
    if (std::ranges::count(step.supply, Basis::modelled, &AuctionAllocation::basis) > 0) {
      exposure.feeds = {Feed::fix, Feed::mei};
    }
  }
  const Auction& last = whole.last();
  if (is_only_modelled(whole.steps.back())) exposure.unconfirmed = {last.member, last.underlying};
  if (!last.notice) exposure.unannounced_in = last.underlying;
  if (close_source(market, last) == CloseSource::regular_hours)
    exposure.assumed_close = {last.underlying, last.series_close};
  return exposure;
}

std::string timing_doubt(const MarketState& market, const WholeAuction& whole) {
  const Auction& first = whole.first();
  // An opening, the end of a wide market or an evaluation of the book started it.
  if (first.initiator && had_rested(*first.initiator, whole, market.settings().close)) {
    return fmt::format("its order had waited since {}, so the exchange chose when it began",
                       clock_time(resting_since(*first.initiator)));
  }
  constexpr UnsourcedRule rule = UnsourcedRule::late_close_classes;
  const bool is_listed = close_source(market, whole.last()) == CloseSource::class_list;
  return is_listed && market.settings().is_a_guess(rule) ? guess_doubt(rule) : "";
}

std::string auction_phrase(const Auction& auction) {
  return fmt::format("{}'s {} to {} {} of {}", auction.member.empty() ? "An unnamed member" : auction.member,
                     mechanism_title(auction.mechanism), name(auction.side), auction.size,
                     to_string(auction.instrument));
}

Lead auction_lead(const DetectorContext& context, const WholeAuction& whole, const AuctionStep& step) {
  const Auction& auction = step.auction;
  Lead lead{.alert = {.time = auction.start,
                      .venue = context.market.home_venue(),
                      .instrument = auction.instrument,
                      .underlying = auction.underlying,
                      .member = auction.member,
                      .order_id = auction.initiator ? auction.initiator->order.id : "",
                      .auction_id = auction.auction_id,
                      .rule = std::string(mechanism_rule(auction.mechanism)),
                      .basis = auction.basis,
                      .evidence = step_evidence(context, whole, step)},
            .subject = whole.subject(),
            .exposures = {auction_exposure(context.market, whole)}};
  lead.add_doubt(timing_doubt(context.market, whole));
  involve_traders(lead.alert, whole, context.settings());
  for (const ShownTrade& trade : step.trades) lead.executions.push_back(trade.traded);
  return lead;
}

}  // namespace tapewatch
