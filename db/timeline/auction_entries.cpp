#include <algorithm>

#include <fmt/core.h>

#include "db/read/auction_detail.hpp"
#include "db/timeline/entry_collector.hpp"
#include "db/timeline/entry_phrases.hpp"
#include "db/timeline/refutations.hpp"
#include "db/timeline/unfilled.hpp"
#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {
namespace {

Place place_of(const std::optional<ModelMoment>& moment, Timestamp time, std::int64_t otherwise,
               Place::Stage stage) {
  if (!moment || moment->step == 0) return {time, otherwise, stage};
  return {moment->time, static_cast<std::int64_t>(moment->step), stage};
}

/// The entries of one auction.
class AuctionEntries {
 public:
  AuctionEntries(EntryCollector& entries, const StoredAuction& auction)
      : entries_(entries),
        auction_(auction),
        responses_(responses_to(entries.db(), auction)),
        allocations_(allocations_of(entries.db(), auction)),
        basis_(is_refuted(entries.db(), auction) ? EntryBasis::refuted : entry_basis(auction.basis)),
        start_(place_of(auction.modelled_start, auction.start, Place::last, Place::Stage::start)
                   .behind(entries.arrivals[auction.ticket.value_or(0)])),
        end_(place_of(auction.modelled_end, auction.end, Place::first, Place::Stage::end).behind(start_)) {}

  void add_all() {
    add_start();
    add_responses();
    add_end();
    add_allocations();
    for (const StoredResponse& response : responses_) add_shortfall(response);
    // A paired order always fills. One that was announced for a larger size was exposed with others.
    if (auction_.ticket && auction_.contra_member.empty() && !has_left_early()) {
      add_shortfall({auction_.start,
                     auction_.order_id,
                     auction_.member,
                     auction_.side,
                     auction_.start_price,
                     auctioned_size(),
                     {},
                     {},
                     *auction_.ticket});
    }
  }

 private:
  /// An entry about the auction and one party to it.
  template <typename Party>
  TimelineEntry entry(const Party& party, Timestamp time, std::string_view kind, EntryBasis basis,
                      std::string_view text) const {
    return {.run_id = auction_.run_id,
            .time = time,
            .kind = std::string(kind),
            .member = party.member,
            .order_id = party.order_id,
            .auction_id = auction_.auction_id,
            .text = std::string(text),
            .basis = basis};
  }

  std::string title() const {
    return fmt::format("{} {}", mechanism_title(auction_.mechanism), auction_.auction_id);
  }

  /// Whether the auctioned order was cancelled or replaced while its auction ran.
  bool has_left_early() const {
    return entries_.db().one<bool>(
        "SELECT 1 FROM order_event_rows WHERE ticket_ref = ?1 AND event = 'cancelled' AND time_ns < ?2",
        {auction_.ticket, end_.time});
  }

  /// The auctioned order's own part of the size.
  Quantity auctioned_size() const {
    const auto posted = entries_.db().one<std::optional<Quantity>>(
        "SELECT size FROM order_event_rows WHERE ticket_ref = ?1 AND event = 'posted' AND time_ns <= ?2 "
        "ORDER BY id DESC",
        {auction_.ticket, start_.time});
    return std::min(auction_.size, posted.value_or(auction_.size));
  }

  void add_start() {
    const std::string initiator =
        auction_.order_id.empty() ? auction_.member : party_title(auction_.member, auction_.order_id);
    TimelineEntry start = entry(
        auction_, auction_.start, "auction_start", basis_,
        fmt::format("{}{} started{}, to {} within {}{}{}", title(),
                    auction_.mechanism == Mechanism::clep ? fmt::format(" (step {})", auction_.step) : "",
                    clause(" for ", initiator),
                    terms_phrase(auction_.side, auction_.size, auction_.instrument, auction_.start_price),
                    format_milliseconds(auction_.timer), clause(": ", auction_.detail),
                    auction_.implied_collar
                        ? "; the cNBBO implies a collar of " + to_string(*auction_.implied_collar)
                        : ""));
    start.rule = auction_.rule;
    start.source = auction_.source;
    entries_.add(start_, std::move(start));
  }

  // The order is observed. That it joined this auction is the model's finding.
  void add_responses() {
    const EntryBasis basis = basis_ == EntryBasis::refuted ? basis_ : EntryBasis::modelled;
    for (const StoredResponse& response : responses_) {
      const std::string party = party_title(response.member, response.order_id);
      TimelineEntry joined =
          entry(response, response.time, "response", basis,
                fmt::format("{} {} auction {} after {}: {}", party,
                            response.side == auction_.side ? "joined" : "responded to", auction_.auction_id,
                            format_milliseconds(std::max(response.time - auction_.start, Duration{})),
                            terms_phrase(response.side, response.size, "", response.price)));
      joined.source = response.source;
      const Place arrival = entries_.arrivals[response.ticket].value_or(Place{response.time});
      entries_.add(Place{arrival.time, arrival.step, Place::Stage::response}.behind(start_),
                   std::move(joined));
      if (!response.withdrawn) continue;
      entries_.add({*response.withdrawn, Place::last, Place::Stage::response},
                   entry(response, *response.withdrawn, "response_withdrawn", basis,
                         fmt::format("{} left auction {}", party, auction_.auction_id)));
    }
  }

  // No feed announces an auction's end: it is worked out from the timer, the close or a halt.
  void add_end() {
    constexpr auto endings =
        names("ran out its timer", "was cut short by the close", "was cut short by a halt");
    static_assert(endings.size() == names_of(EndReason{}).size());
    entries_.auction_ends.note({auction_.run_id, auction_.auction_id}, end_);
    entries_.add(end_,
                 entry(auction_, auction_.end, "auction_end",
                       basis_ == EntryBasis::refuted ? basis_ : EntryBasis::modelled,
                       fmt::format("{} {} after {}, and {} traded in it{}", title(),
                                   endings[static_cast<std::size_t>(auction_.end_reason)],
                                   format_milliseconds(auction_.end - auction_.start),
                                   auction_.filled + auction_.cancelled,
                                   auction_.cancelled > 0
                                       ? fmt::format(", of which {} were later cancelled", auction_.cancelled)
                                       : "")));
  }

  void add_allocations() {
    for (const StoredAllocation& share : allocations_) {
      const bool has_joined = share.receiver != 0 && share.receiver != auction_.ticket;
      const bool is_wrong = is_refuted(share, auction_, allocations_);
      entries_.add(
          {end_.time, end_.step, Place::Stage::allocation},
          entry(share, auction_.end, "allocation", is_wrong ? EntryBasis::refuted : entry_basis(share.basis),
                fmt::format("The {} allocates {} at {} to {}{}{}",
                            share.basis == Basis::modelled ? "model" : "record", share.size,
                            to_string(share.price), party_title(share.member, share.order_id),
                            has_joined
                                ? ", against " + party_title(share.receiver_member, share.receiver_order_id)
                                : "",
                            clause(" (tier ", share.tier, ")"))));
    }
  }

  void add_shortfall(const StoredResponse& party) {
    if (basis_ == EntryBasis::refuted) return;
    const Shortfall shortfall = why_unfilled(auction_, allocations_, responses_, party);
    if (shortfall.size == 0) return;
    entries_.add(
        {end_.time, end_.step, Place::Stage::allocation},
        entry(party, auction_.end, "unfilled", entry_basis(shortfall.basis),
              fmt::format("{} did not fill {} in auction {}: {}", party_title(party.member, party.order_id),
                          shortfall.size, auction_.auction_id, shortfall.text)));
  }

  EntryCollector& entries_;
  const StoredAuction& auction_;
  std::vector<StoredResponse> responses_;
  std::vector<StoredAllocation> allocations_;
  EntryBasis basis_;
  Place start_;
  Place end_;
};

}  // namespace

void add_auction_entries(EntryCollector& entries) {
  for (const StoredAuction& auction : entries.selection().auctions)
    AuctionEntries(entries, auction).add_all();
}

}  // namespace tapewatch
