#include "surveillance/surveillance.hpp"

#include "surveillance/auctions/auction_assembler.hpp"
#include "surveillance/auctions/auction_profiler.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/registry.hpp"
#include "surveillance/throughs/through_finder.hpp"

namespace tapewatch {

struct Surveillance::State {
  State(MarketState& market, FindingSink& findings, HomeBook home_book)
      : sink(findings),
        alerts(market, findings),
        context{market, timers, alerts},
        throughs(context, findings, coverage, std::move(home_book),
                 [this](const UnsweptCase& unswept) { offer(unswept); }),
        auctions(context, [this](const WholeAuction& auction) { offer(auction); }),
        profiles(context, findings) {
    for (const DetectorEntry& entry : all_detectors()) {
      if (entry.watch) detectors.push_back(entry.watch(context));
    }
  }

  void offer(const UnsweptCase& unswept) const {
    const bool is_late = unswept.disposition == Disposition::late_sweep;
    for (const auto& detector : detectors)
      is_late ? detector->on_late_sweep(unswept) : detector->on_unswept(unswept);
  }

  void offer(const WholeAuction& auction) {
    for (const auto& detector : detectors) detector->on_auction(auction);
    profiles.add(auction);
  }

  FindingSink& sink;
  Timers timers;
  AlertDesk alerts;
  DetectorContext context;
  Coverage coverage;
  ThroughFinder throughs;
  AuctionAssembler auctions;
  AuctionProfiler profiles;

  std::vector<std::unique_ptr<Detector>> detectors;
};

Surveillance::Surveillance(MarketState& market, FindingSink& sink, HomeBook home_book)
    : state_(std::make_unique<State>(market, sink, std::move(home_book))) {}

Surveillance::~Surveillance() = default;

Timestamp Surveillance::next_deadline() const { return state_->timers.next_deadline(); }

void Surveillance::advance_to(Timestamp time) { state_->timers.advance_to(time); }

void Surveillance::on_event(const Event& event) {
  state_->coverage.note(event);
  state_->alerts.on_event(event);
  state_->throughs.on_event(event);
  for (const auto& detector : state_->detectors) detector->on_event(event);
}

void Surveillance::on_passed_over(const Event& event) { state_->coverage.note(event); }

void Surveillance::on_outcome(const Outcome& outcome) {
  state_->alerts.on_outcome(outcome);
  state_->throughs.on_outcome(outcome);
  state_->auctions.on_outcome(outcome);
  state_->profiles.on_outcome(outcome);
  for (const auto& detector : state_->detectors) detector->on_outcome(outcome);
}

void Surveillance::finish() {
  state_->timers.advance_to(never);
  for (const auto& detector : state_->detectors) detector->finish();
  state_->throughs.finish();
  state_->alerts.finish();
  state_->profiles.finish();
  state_->coverage.note(state_->context.market.health());
  report_unserved(state_->coverage, state_->sink);
}

const Coverage& Surveillance::coverage() const { return state_->coverage; }

void report_unserved(const Coverage& coverage, FindingSink& sink) {
  for (const DetectorEntry& entry : all_detectors()) {
    std::string lack = entry.lacks ? entry.lacks(coverage) : "";
    if (!lack.empty()) sink.on_finding(UnservedDetector{entry.name, std::move(lack)});
  }
}

}  // namespace tapewatch
