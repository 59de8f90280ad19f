#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/registry.hpp"
#include "surveillance/throughs/through_lead.hpp"
#include "surveillance/throughs/through_phrases.hpp"

namespace tapewatch {
namespace {

/// Without the ISO mark, it is the venue that must not execute through a protected quote.
class RegularTradeThrough : public Detector {
 public:
  explicit RegularTradeThrough(const DetectorContext& context) : context_(context) {}

  void on_unswept(const UnsweptCase& unswept) override {
    const Execution& first = unswept.executions.front();
    if (first.is_iso()) return;
    const TicketRef& order = first.traded.ticket;

    Lead lead = through_lead(context_, unswept);
    lead.weight.base = 20;
    lead.alert.rule = "1401(a)";
    lead.alert.summary =
        fmt::format("{} printed {}{} with no ISO mark, through {}", to_string(first.traded.venue),
                    executed_phrase(unswept, ExecutionForm::traded),
                    order ? " for " + ticket_title(*order) : "", passed_phrase(unswept));
    context_.alerts.raise(std::move(lead));
  }

  void on_late_sweep(const UnsweptCase& unswept) override { on_unswept(unswept); }

 private:
  DetectorContext context_;
};

}  // namespace

DetectorEntry trade_through_detector() {
  return {
      .name = std::string(trade_through_name),
      .purpose = "A venue executed a regular order through a protected quote",
      .lacks =
          [](const Coverage& inputs) { return inputs.prints_beside_quotes ? "" : lacks_for_prints(inputs); },
      .watch = make_detector<RegularTradeThrough>};
}

}  // namespace tapewatch
