#include "db/read/run_totals.hpp"

#include <fmt/core.h>

#include "db/read/stored_alert.hpp"

namespace tapewatch {

namespace {

std::map<Judgement, std::int64_t> prints_by_judgement(const Database& db, const StoredRun& run) {
  std::map<Judgement, std::int64_t> prints;
  sql::Statement row =
      db.query("SELECT judgement, sum(prints) FROM print_count_rows WHERE id BETWEEN ?1 AND ?2 GROUP BY 1",
               {run.first_id, run.last_id});
  while (row.next()) row.read(prints[row.take<Judgement>()]);
  return prints;
}

std::vector<CrossedSeries> crossed_books_of(const Database& db, const StoredRun& run) {
  return db.all(
      "SELECT instrument, prints, crossed FROM crossed_book_rows x JOIN instrument_rows i ON i.id = "
      "instrument_ref"
      " WHERE x.id BETWEEN ?1 AND ?2 ORDER BY crossed DESC, instrument",
      {run.first_id, run.last_id}, [](sql::Statement& row) {
        CrossedSeries series{parse_instrument(row.take<std::string>())};
        row.read(series.prints, series.crossed);
        return series;
      });
}

}  // namespace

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
                      .differences = count("difference_rows"),
                      .raced_differences = count("difference_rows", "race IS NOT NULL"),
                      .adopts_record = run.adopts_record};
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
  totals.version = run.version;
  if (run.prints_counted) totals.prints = prints_by_judgement(db, run);
  totals.crossed_books = crossed_books_of(db, run);
  return totals;
}

std::int64_t alert_total(const PublishedRun& run) {
  std::int64_t total = 0;
  for (const auto& [detector, count] : run.alerts_by_detector) total += count;
  return total;
}

}  // namespace tapewatch
