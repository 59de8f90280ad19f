#pragma once

#include <functional>
#include <list>
#include <tuple>

#include "surveillance/detector.hpp"
#include "surveillance/throughs/iso_tape.hpp"

namespace tapewatch {

/// Holds each execution that traded through a quote until its sweep window has passed, then emits
/// its TradeThrough rows and offers what is still unswept to the detectors.
class ThroughJudge {
 public:
  using Offer = std::function<void(const UnsweptCase&)>;

  ThroughJudge(const DetectorContext& context, FindingSink& sink, Offer offer);

  void note_iso_print(SeriesId series, Venue venue, const SweepPrint& print);
  /// A print of an ISO order, which is judged by its fills.
  void note_print_of(const TicketRef& order, ShownTrade print);
  /// Takes an execution whose `passed` is not yet filled in, and drops it if it passed nothing.
  void submit(Execution execution);

 private:
  /// Whose executions can share an alert. The order is null for anonymous prints.
  using Party = std::tuple<SeriesId, Venue, Side, bool, const Ticket*>;

  void settle(const Party& party, Timestamp due);
  std::vector<Execution> take_related(std::list<Execution>& queue) const;
  std::string offer_unswept(const std::vector<Execution>& executions) const;

  DetectorContext context_;
  FindingSink& sink_;
  Offer offer_;
  /// From an execution to when all is known about it and about those that share its alert.
  Duration wait_;
  IsoTape tape_;
  /// Each party's executions of the last `wait_`, in order of time.
  absl::flat_hash_map<Party, std::list<Execution>> pending_;
  /// Kept for as long.
  absl::flat_hash_map<TicketRef, std::vector<ShownTrade>> prints_of_orders_;
};

}  // namespace tapewatch
