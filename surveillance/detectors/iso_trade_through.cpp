#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/registry.hpp"
#include "surveillance/throughs/through_lead.hpp"

namespace tapewatch {
namespace {

/// Rule 1400(i): whoever marks an order ISO must at once sweep every better protected quote in full.
class IsoTradeThrough : public Detector {
 public:
  explicit IsoTradeThrough(const DetectorContext& context) : context_(context) {}

  void on_unswept(const UnsweptCase& unswept) override {
    const Execution& first = unswept.executions.front();
    if (!first.is_iso()) return;
    const Quantity swept = unswept_quotes(unswept).front().second->swept_size;

    Lead lead = through_lead(context_, unswept);
    lead.weight.base = 30;
    lead.alert.rule = "1400(i)";
    lead.alert.summary = fmt::format(
        "{} {} {} on {} through {}, which stood before and after with {} of it swept", sender(first),
        past_tense(first.side), executed_phrase(unswept), to_string(first.traded.venue),
        passed_phrase(unswept), swept == 0 ? "none" : fmt::format("only {}", swept));
    context_.alerts.raise(std::move(lead));
  }

 private:
  static std::string sender(const Execution& execution) {
    const bool is_auction = execution.kind == ExecutionKind::iso_prime;
    const TicketRef& ticket = execution.traded.ticket;
    if (!ticket) return is_auction ? "An ISO auction" : "An ISO";
    return fmt::format("{}, an {},", ticket_title(*ticket), is_auction ? "ISO PRIME" : "ISO");
  }

  DetectorContext context_;
};

}  // namespace

DetectorEntry iso_trade_through_detector() {
  return {.name = std::string(iso_trade_through_name),
          .purpose = "An ISO traded through a protected quote that nobody swept",
          .lacks =
              [](const Coverage& inputs) {
                if (!inputs.away_quotes) return "needs the other venues' quotes (OPRA)";
                return inputs.prints || inputs.orders ? "" : "needs prints or order flow";
              },
          .watch = make_detector<IsoTradeThrough>};
}

}  // namespace tapewatch
