#include "db/output/alert_listing.hpp"

namespace tapewatch {

Columns alert_columns() {
  constexpr Column::Shown extra = Column::Shown::in_exports;
  return {{"alert_id"},
          {"time_et"},
          {"time_ns", extra},
          {"detector"},
          {"score"},
          {"confidence"},
          {"status"},
          {"venue", extra},
          {"instrument", extra},
          {"underlying"},
          {"member"},
          {"order_id", extra},
          {"auction_id", extra},
          {"summary"},
          {"rule", extra},
          {"basis", extra},
          {"trading_date", extra},
          {"label", extra},
          {"run_id", extra},
          {"contracts", extra},
          {"dollars", extra}};
}

Cells alert_cells(const StoredAlert& alert) {
  return {alert.alert_id,     alert.time,       epoch_ns(alert.time), alert.detector,
          alert.score,        alert.confidence, alert.status(),       to_string(alert.venue),
          alert.instrument,   alert.underlying, alert.member,         alert.order_id,
          alert.auction_id,   alert.summary,    alert.rule,           alert.basis,
          alert.trading_date, alert.label,      alert.run_id,         alert.contracts,
          alert.dollars};
}

std::size_t write_alerts(std::ostream& out, ListFormat format, const Database& db, const AlertFilter& filter,
                         AlertOrder order, Page page) {
  Listing listing(out, format, alert_columns());
  for_each_alert(db, filter, order, page, [&](const StoredAlert& alert) { listing.add(alert_cells(alert)); });
  listing.finish();
  return listing.size();
}

}  // namespace tapewatch
