// tapewatch with one more detector, built outside its tree. Every command works as before, and the
// new alerts are stored, scored, sharded and reviewed like the others.

#include "cli/program.hpp"
#include "surveillance/alerts/evidence.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/detector.hpp"
#include "surveillance/registry.hpp"

namespace {

constexpr const char* detector_name = "block_trade";
constexpr tapewatch::Quantity block_size = 100;

/// Raises an alert for each large print on the home venue.
class BlockTrade : public tapewatch::Detector {
 public:
  explicit BlockTrade(const tapewatch::DetectorContext& context) : context_(context) {}

  // As an outcome a print comes once, however many feeds carried it.
  void on_outcome(const tapewatch::Outcome& outcome) override {
    const auto* print = std::get_if<tapewatch::Print>(&outcome);
    if (print == nullptr) return;
    const tapewatch::Trade& trade = print->trade;
    if (trade.action != tapewatch::TradeAction::trade || trade.size < block_size) return;

    const std::string instrument = to_string(trade.instrument);
    const tapewatch::Traded traded = traded_in(trade, print->time);
    context_.alerts.raise({
        .alert = {.time = print->time,
                  .detector = detector_name,
                  .venue = trade.venue,
                  .instrument = trade.instrument,
                  .underlying = print->underlying,
                  .summary = std::to_string(trade.size) + " of " + instrument + " traded at " +
                             to_string(trade.price),
                  .basis = tapewatch::Basis::observed,
                  .evidence = execution_evidence(traded, print->sightings)},
        // The alert's id comes from this, so it must be the same in every replay.
        .subject = instrument + " " + tapewatch::format_time(print->time),
        .weight = {.base = 10, .contracts = trade.size},
        // The score falls if the print is cancelled later.
        .executions = {traded},
    });
  }

 private:
  tapewatch::DetectorContext context_;
};

}  // namespace

int main(int argc, char** argv) {
  tapewatch::register_detector({
      .name = detector_name,
      .purpose = "A large trade printed on the home venue",
      .lacks = [](const tapewatch::Coverage& inputs) { return inputs.prints ? "" : "needs prints"; },
      .watch = tapewatch::make_detector<BlockTrade>,
      .shares_nothing = true,
  });
  return tapewatch::run_program(argc, argv);
}
