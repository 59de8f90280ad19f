#include <fmt/core.h>

#include "db/read/auction_detail.hpp"
#include "db/timeline/entry_collector.hpp"
#include "db/timeline/entry_phrases.hpp"
#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {
namespace {

/// An entry about the auction and one party to it.
template <typename Party>
TimelineEntry auction_entry(const StoredAuction& auction, const Party& party, Timestamp time,
                            std::string_view kind, std::string_view text) {
  return {.run_id = auction.run_id,
          .time = time,
          .kind = std::string(kind),
          .member = party.member,
          .order_id = party.order_id,
          .auction_id = auction.auction_id,
          .text = std::string(text)};
}

std::string auction_title(const StoredAuction& auction) {
  return fmt::format("{} {}", mechanism_title(auction.mechanism), auction.auction_id);
}

void add_start(EntryCollector& entries, const StoredAuction& auction) {
  const std::string initiator =
      auction.order_id.empty() ? auction.member : party_title(auction.member, auction.order_id);
  TimelineEntry entry = auction_entry(
      auction, auction, auction.start, "auction_start",
      fmt::format("{}{} started{}, to {} within {} ({}){}{}", auction_title(auction),
                  auction.mechanism == Mechanism::clep ? fmt::format(" (step {})", auction.step) : "",
                  clause(" for ", initiator),
                  terms_phrase(auction.side, auction.size, auction.instrument, auction.start_price),
                  format_milliseconds(auction.timer), name(auction.basis), clause(": ", auction.detail),
                  auction.implied_collar
                      ? "; the cNBBO implies a collar of " + to_string(*auction.implied_collar)
                      : ""));
  entry.rule = auction.rule;
  entry.source = auction.source;
  entries.add({PlaceInInstant::last, PlaceInInstant::Step::start}, std::move(entry));
}

void add_responses(EntryCollector& entries, const StoredAuction& auction) {
  for (const StoredResponse& response : responses_to(entries.db(), auction)) {
    const std::string party = party_title(response.member, response.order_id);
    TimelineEntry entry =
        auction_entry(auction, response, response.time, "response",
                      fmt::format("{} responded to auction {} after {}: {}", party, auction.auction_id,
                                  format_milliseconds(response.time - auction.start),
                                  terms_phrase(response.side, response.size, "", response.price)));
    entry.source = response.source;
    entries.add({PlaceInInstant::last, PlaceInInstant::Step::response}, std::move(entry));
    if (!response.withdrawn) continue;
    entries.add({PlaceInInstant::last, PlaceInInstant::Step::response},
                auction_entry(auction, response, *response.withdrawn, "response_withdrawn",
                              fmt::format("{} left auction {}", party, auction.auction_id)));
  }
}

void add_end(EntryCollector& entries, const StoredAuction& auction) {
  constexpr auto endings =
      names("ran out its timer", "was cut short by the close", "was cut short by a halt");
  static_assert(endings.size() == names_of(EndReason{}).size());
  const RowId cause = auction.end == auction.start ? PlaceInInstant::last : PlaceInInstant::timer;
  entries.add({cause, PlaceInInstant::Step::end},
              auction_entry(auction, auction, auction.end, "auction_end",
                            fmt::format("{} {} after {}, with {} of {} filled", auction_title(auction),
                                        endings[static_cast<std::size_t>(auction.end_reason)],
                                        format_milliseconds(auction.end - auction.start), auction.filled,
                                        auction.size)));
  for (const StoredAllocation& share : allocations_of(entries.db(), auction)) {
    entries.add({cause, PlaceInInstant::Step::allocation},
                auction_entry(auction, share, auction.end, "allocation",
                              fmt::format("The {} allocates {} at {} to {}{}",
                                          share.basis == Basis::modelled ? "model" : "record", share.size,
                                          to_string(share.price), party_title(share.member, share.order_id),
                                          clause(" (tier ", share.tier, ")"))));
  }
}

}  // namespace

void add_auction_entries(EntryCollector& entries) {
  for (const StoredAuction& auction : entries.selection().auctions) {
    add_start(entries, auction);
    add_responses(entries, auction);
    add_end(entries, auction);
  }
}

}  // namespace tapewatch
