#include "db/read/run_totals.hpp"

#include <fmt/core.h>

#include "db/read/stored_alert.hpp"

namespace tapewatch {

PublishedRun run_totals(const Database& db, const StoredRun& run) {
  const auto count = [&](std::string_view table, std::string_view condition = "true") {
    return db.one<std::int64_t>(
        fmt::format("SELECT count(*) FROM {} WHERE id BETWEEN ?1 AND ?2 AND {}", table, condition),
        {run.first_id, run.last_id});
  };
  PublishedRun totals{.run_id = run.run_id,
                      .trading_date = run.trading_date,
                      .orders = count("ticket_rows", "role NOT IN ('quote', 'unseen')"),
                      .fills = count("fill_rows", "cancel_ref IS NULL"),
                      .auctions = count("auction_rows"),
                      .differences = count("difference_rows")};
  totals.alerts_by_detector =
      db.all(fmt::format("SELECT detector, count(*) FROM run_rows r JOIN alert_rows a USING (run_id)"
                         " WHERE run_id = ?1 AND {} GROUP BY 1 ORDER BY 1",
                         alert_stands),
             {run.run_id}, [](sql::Statement& row) {
               return std::pair{row.take<std::string>(), row.take<std::int64_t>()};
             });
  totals.unserved = db.all("SELECT detector, reason FROM unserved_rows WHERE run_id = ?1 ORDER BY rowid",
                           {run.run_id}, [](sql::Statement& row) {
                             return UnservedDetector{row.take<std::string>(), row.take<std::string>()};
                           });
  return totals;
}

std::int64_t alert_total(const PublishedRun& run) {
  std::int64_t total = 0;
  for (const auto& [detector, count] : run.alerts_by_detector) total += count;
  return total;
}

}  // namespace tapewatch
