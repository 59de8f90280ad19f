#include "db/read/stored_alert.hpp"

#include <fmt/core.h>

namespace tapewatch {

std::string select_alerts(std::string_view tables, std::string_view rest) {
  return fmt::format(R"(
    SELECT a.id, a.run_id, r.trading_date, r.label, a.alert_id, a.time_ns, a.detector, a.score, a.confidence,
      a.venue, (SELECT instrument FROM instrument_rows WHERE id = a.instrument_ref), a.underlying, a.member,
      a.order_id, a.auction_id, a.summary, a.rule, a.basis, a.contracts, a.dollars,
      (SELECT status FROM review_rows WHERE alert_id = a.alert_id ORDER BY time_ns DESC, review_id DESC LIMIT 1)
    FROM {} CROSS JOIN run_rows r ON r.run_id = a.run_id {})",
                     tables, rest);
}

StoredAlert read_alert(sql::Statement& row) {
  StoredAlert alert;
  row.read(alert.row, alert.run_id, alert.trading_date, alert.label, alert.alert_id, alert.time,
           alert.detector, alert.score, alert.confidence, alert.venue, alert.instrument, alert.underlying,
           alert.member, alert.order_id, alert.auction_id, alert.summary, alert.rule, alert.basis,
           alert.contracts, alert.dollars, alert.reviewed);
  return alert;
}

}  // namespace tapewatch
