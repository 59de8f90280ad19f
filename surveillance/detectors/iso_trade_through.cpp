#include <set>

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/registry.hpp"
#include "surveillance/throughs/through_lead.hpp"
#include "surveillance/throughs/through_phrases.hpp"

namespace tapewatch {
namespace {

/// Rule 1400(i): whoever marks an order ISO must at once sweep every better protected quote in full.
class IsoTradeThrough : public Detector {
 public:
  explicit IsoTradeThrough(const DetectorContext& context) : context_(context) {}

  void on_unswept(const UnsweptCase& unswept) override {
    if (!unswept.executions.front().is_iso()) return;
    Lead lead = through_lead(context_, unswept);
    lead.weight.base = 30;
    lead.alert.rule = "1400(i)";
    lead.alert.summary =
        fmt::format("{} {} through {}", sender(unswept), conduct(unswept), passed_phrase(unswept));
    context_.alerts.raise(std::move(lead));
  }

  void on_late_sweep(const UnsweptCase& unswept) override { on_unswept(unswept); }

 private:
  static std::string sender(const UnsweptCase& unswept) {
    const bool is_auction = unswept.executions.front().kind == ExecutionKind::iso_prime;
    if (!unswept.order) return is_auction ? "An ISO auction" : "An ISO";
    const bool is_one_order = std::ranges::all_of(unswept.executions, [&](const Execution& each) {
      return each.traded.venue == unswept.venue && each.traded.ticket->order.id == unswept.order->order.id;
    });
    if (!is_one_order) return fmt::format("The sweep of ISOs that includes {}", ticket_title(*unswept.order));
    return fmt::format("{}, an {},", ticket_title(*unswept.order), is_auction ? "ISO PRIME" : "ISO");
  }

  static std::string conduct(const UnsweptCase& unswept) {
    const Side side = unswept.executions.front().side;
    std::vector<std::string> deeds;
    for (const ExecutionForm form : {ExecutionForm::traded, ExecutionForm::rested, ExecutionForm::routed}) {
      std::set<std::string> venues;
      for (const Execution& each : unswept.executions) {
        if (each.form == form) venues.insert(to_string(each.traded.venue));
      }
      if (venues.empty()) continue;
      // A cross answers for both sides of the market, so its order may be on the other one.
      const bool is_other_side = unswept.order && unswept.order->order.side != side;
      const std::string verb =
          form == ExecutionForm::traded
              ? std::string(is_other_side ? "crossed" : past_tense(side))
              : fmt::format("{} to {}", form == ExecutionForm::rested ? "came to rest" : "was sent",
                            name(side));
      deeds.push_back(
          fmt::format("{} {} on {}", verb, executed_phrase(unswept, form), absl::StrJoin(venues, " and ")));
    }
    return absl::StrJoin(deeds, " and ");
  }

  DetectorContext context_;
};

}  // namespace

DetectorEntry iso_trade_through_detector() {
  return {.name = std::string(iso_trade_through_name),
          .purpose = "An ISO traded through a protected quote that nobody swept",
          .lacks = [](const Coverage& inputs) -> std::string {
            if (inputs.prints_beside_quotes || inputs.isos_beside_quotes) return "";
            if (inputs.prints) return lacks_for_prints(inputs);
            return "needs prints or members' ISOs, in series that have other venues' quotes or the NBBO";
          },
          .watch = make_detector<IsoTradeThrough>};
}

}  // namespace tapewatch
