#pragma once

#include <cassert>

#include "engine/book/live_order.hpp"
#include "model/prefetch.hpp"

namespace tapewatch::matching {

/// What the tickets of all quotes in one series have in common.
struct QuotedSeries {
  Instrument instrument;
  std::string underlying;
};

/// What a maker's message says of both sides. See Ticket.
struct QuoteMessage {
  Timestamp received;
  Source source;
  std::optional<ChannelId> session;
  std::uint8_t mask = 0;
  bool post_only = false;
};

/// One side of a maker's standing quote. Nearly all are replaced before they trade, so it holds what its
/// ticket would say, and the ticket is written when something first asks for it.
class QuoteSide : public LiveOrder {
 public:
  /// With nothing open. The references must outlive it.
  QuoteSide(Matcher& its_matcher, const QuotedSeries& series, const std::string& member, Side its_side,
            QuoteSide& other_side);

  const QuotedSeries& series() const { return series_; }
  QuoteSide& other_side() const { return other_side_; }

  /// Takes a message's terms in place of the last one's. It must be off the book, where it had `was_open`.
  void restate(const Level& level, const QuoteMessage& message, Quantity was_open);
  TicketRef new_ticket() const;

  /// Asks for all that a new quote will touch.
  [[gnu::always_inline]] void prefetch_terms() const {
    const auto* first = reinterpret_cast<const char*>(&limit);
    prefetch(first, static_cast<std::size_t>(reinterpret_cast<const char*>(this + 1) - first));
  }

  /// RestingQuotes' own.
  std::optional<std::uint32_t> book_slot;

 private:
  Quantity stated_size_ = 0;
  Timestamp received_;
  Source source_;
  /// `never` where its ticket has none.
  Timestamp shown_since_ = never;
  QuoteSide& other_side_;
  const QuotedSeries& series_;
  const std::string& member_;
};

inline QuoteSide& as_quote(LiveOrder& order) {
  assert(order.is_quote());
  return static_cast<QuoteSide&>(order);
}

inline const QuoteSide& as_quote(const LiveOrder& order) {
  assert(order.is_quote());
  return static_cast<const QuoteSide&>(order);
}

}  // namespace tapewatch::matching
