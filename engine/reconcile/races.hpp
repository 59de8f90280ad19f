#pragma once

#include <deque>
#include <string>

#include <absl/container/flat_hash_set.h>

#include "engine/market/market_state.hpp"
#include "engine/name_table.hpp"
#include "engine/outcomes.hpp"
#include "model/event.hpp"

namespace tapewatch::reconcile {

/// Tells which differences the order of the clocks alone could explain. The model takes messages in the order
/// of their times, and the exchange took them as they came. A difference has raced if:
///
/// 1. within `input.skew_ms` of a moment that decided it (the disputed event, or its order's arrival),
/// 2. another member's message or a published quote changed its instrument or a leg,
/// 3. and that change is not simply the event's cause or its effect: it came just before the order's arrival,
///    an auction's end or a third member's message. Once a report in that underlying has come before its
///    order, the clocks are known to disagree, and any change counts.
///
/// That shows that the outcome hung on the order of two messages, and not that the exchange was right.
class Races {
 public:
  explicit Races(const MarketState& market);

  /// Takes makers' quotes, and ignores other events.
  void note(const Event& event);
  void note(const OrderEvent& event);
  /// The exchange's report of an order in this underlying is timed before the order itself.
  void note_disagreeing_clocks(const std::string& underlying) { disordered_.insert(underlying); }
  void advance_to(Timestamp now);

  /// What raced, in words, or nothing.
  std::string behind(const Difference& difference) const;

 private:
  /// A second's worth of makers' quotes is held, so this is small.
  struct Message {
    Timestamp time;
    /// Null for a message about an order.
    const std::string* maker = nullptr;
    /// An order's ticket, or what the maker quoted: an option, or else something rarer.
    std::variant<TicketRef, OptionSymbol, ProductId, std::unique_ptr<Instrument>> subject;

    const Ticket* order() const;
    const std::string& member() const { return maker != nullptr ? *maker : order()->order.member; }
    bool shares_a_series(std::span<const Leg> legs) const;
  };
  struct Span {
    Timestamp from;
    Timestamp at;
    Timestamp to;
  };

  std::string racing_message(const Ticket& ticket, Span span, bool needs_two) const;
  std::string racing_quote(const Ticket& ticket, Span span, bool prices_only) const;

  const MarketState& market_;
  Duration skew_;
  /// How far back a deciding moment can be and still be judged.
  Duration memory_;
  Timestamp now_;
  NameTable makers_;
  std::deque<Message> messages_;
  absl::flat_hash_set<std::string> disordered_;
};

}  // namespace tapewatch::reconcile
