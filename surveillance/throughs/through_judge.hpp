#pragma once

#include <functional>
#include <list>
#include <tuple>

#include "surveillance/detector.hpp"
#include "surveillance/throughs/open_routes.hpp"
#include "surveillance/throughs/sent_isos.hpp"
#include "surveillance/throughs/sweep_prints.hpp"

namespace tapewatch {

/// Holds each execution that traded through a quote until its sweep window has passed, then emits
/// its TradeThrough rows and offers what is still unswept to the detectors.
class ThroughJudge {
 public:
  using Offer = std::function<void(const UnsweptCase&)>;

  ThroughJudge(const DetectorContext& context, FindingSink& sink, const OpenRoutes& open_routes, Offer offer);

  void note_iso_print(SeriesId series, const SweepPrint& print);
  /// False for a second record of the same route.
  bool note_sent(SentIso iso);
  void note_report(const Report& report, Timestamp time) { sent_.on_report(report, time); }
  /// The ISO to the home venue that an anonymous print there fits, or null.
  TicketRef claim_for_home_order(const Execution& print);
  /// A print of an ISO order, which is judged by its fills.
  void note_print_of(const TicketRef& order, ShownTrade print);
  /// Takes an execution whose `passed` is not yet filled in, and drops it if it passed nothing.
  void submit(Execution execution);

 private:
  /// Whose executions can share an alert: a group's ISOs on any venue, one regular order, or the anonymous
  /// prints of one venue and kind.
  using Party = std::tuple<SeriesId, Side, bool, Venue, std::string>;

  Party party_of(const Execution& execution) const;
  Timestamp kept_since(Timestamp time) const;
  void conclude(const Party& party, Timestamp due);
  bool stands(Execution& execution);
  std::vector<Execution> take_related(std::list<Execution>& queue);
  std::optional<UnsweptCase> case_of(const std::vector<Execution>& executions) const;
  void choose_order(UnsweptCase& unswept) const;
  void add_record(UnsweptCase& unswept) const;
  bool is_in_record(const Execution& execution, const UnsweptCase& unswept) const;

  DetectorContext context_;
  FindingSink& sink_;
  const OpenRoutes& open_routes_;
  Offer offer_;
  /// From an execution to when all is known about it and about those that share its alert.
  Duration wait_;
  SweepPrints sweep_prints_;
  SentIsos sent_;
  /// Each party's executions of the last `wait_`, in order of time.
  absl::flat_hash_map<Party, std::list<Execution>> pending_;
  /// Kept for as long.
  absl::flat_hash_map<TicketRef, std::vector<ShownTrade>> prints_of_orders_;
};

}  // namespace tapewatch
