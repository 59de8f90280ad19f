#include "engine/reconcile/pending_fills.hpp"

#include "engine/reconcile/linked_orders.hpp"

namespace tapewatch::reconcile {

Unlinked unlinked_report(std::string_view reason, const ReportedFill& report, std::string detail) {
  const LinkedOrder& order = *report.order;
  const bool names_instrument = is_named(report.report.instrument) || !order.is_seen();
  return {reason,
          report.sightings.front(),
          order.member,
          report.report.id,
          names_instrument ? report.report.instrument : order.ticket->order.instrument,
          std::move(detail)};
}

}  // namespace tapewatch::reconcile
