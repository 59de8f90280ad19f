#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include "engine/market/market_state.hpp"
#include "engine/outcomes.hpp"
#include "engine/reconcile/races.hpp"
#include "engine/reconcile/reconcile_mode.hpp"

namespace tapewatch::reconcile {

/// The corrections that can be made to the model. Exchange's methods of the same names describe them.
class Model {
 public:
  virtual ~Model() = default;

  virtual void adopt_fill(const TicketRef& ticket, Quantity size) = 0;
  virtual void undo_fill(const TicketRef& ticket, Quantity size) = 0;
  virtual void adopt_clep_price(const TicketRef& ticket, Price price) = 0;
  virtual void adopt_removal(const TicketRef& ticket) = 0;
  virtual void adopt_acceptance(const TicketRef& ticket) = 0;

  /// The maker's quote on the book that such a report would concern, or null.
  virtual TicketRef standing_quote(const Report& report) const = 0;
};

/// How many like candidates a search looks at, which keeps linking linear in a burst.
inline constexpr std::size_t max_candidates = 64;

/// What every part of the reconciler shares.
struct Context {
  MarketState& market;
  Model& model;
  OutcomeSink& sink;
  ReconcileMode mode = ReconcileMode::adopt;
  Duration link = market.settings().input.link_ms;
  /// The last event of the input, once it has ended.
  Timestamp input_end = never;
  /// Numbers the executions that the record alone shows, far above the model's own numbers.
  std::uint64_t last_execution = std::uint64_t{1} << 62;

  Races races{market};

  /// The difference, with the race that could explain it if there was one.
  Difference explained(Difference difference) const {
    difference.race = races.behind(difference);
    return difference;
  }
  void raise(Difference difference) const { sink.on_outcome(explained(std::move(difference))); }

  /// How long to wait so that an event exactly `link` later has been read.
  Duration window() const { return link + Duration(1); }
  bool close_in_time(Timestamp a, Timestamp b) const { return std::chrono::abs(a - b) <= link; }
  std::uint64_t new_execution() { return ++last_execution; }
  bool adopts() const { return mode == ReconcileMode::adopt; }
  bool has_complete_flow() const { return market.settings().input.complete_flow; }
};

inline Sighting sighting_of(const Event& event) {
  return {event.time, event.feed, event.channel, event.source};
}

/// Whether the model received it, as opposed to its being known from the record alone.
inline bool was_seen(const TicketRef& ticket) { return ticket && ticket->role != TicketRole::unseen; }

/// "10 at 2.10"
inline std::string size_at_price(Quantity size, Price price) {
  return std::to_string(size) + " at " + to_string(price);
}

}  // namespace tapewatch::reconcile
