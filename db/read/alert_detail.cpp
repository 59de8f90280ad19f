#include "db/read/alert_detail.hpp"

#include <fmt/core.h>

#include "db/read/not_found.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

StoredEvidence read_evidence(sql::Statement& row) {
  StoredEvidence evidence;
  row.read(evidence.time, evidence.role, evidence.detail, evidence.source.path, evidence.source.record,
           evidence.instrument, evidence.venue, evidence.price, evidence.size, evidence.auction_id);
  for (const Side side : both_sides) {
    const auto price = row.take<std::optional<Price>>();
    const auto size = row.take<Quantity>();
    if (price) evidence.quote[side] = Level{*price, size};
  }
  return evidence;
}

TradeThrough read_trade_through(sql::Statement& row) {
  TradeThrough through{.instrument = parse_instrument(row.take<std::string>())};
  row.read(through.time, through.venue, through.member, through.order_id, through.iso, through.price,
           through.size, through.away_venue, through.away_price, through.away_size, through.swept_size,
           through.disposition, through.alert_id, through.away_age, through.nbbo_only);
  return through;
}

AlertStanding standing_of(const Database& db, const StoredAlert& alert) {
  return db.one<AlertStanding>(
      fmt::format("SELECT CASE WHEN r.superseded_by IS NOT NULL THEN 'superseded' WHEN {} THEN 'current'"
                  " ELSE 'withdrawn' END FROM alert_rows a JOIN run_rows r USING (run_id) WHERE a.id = ?1",
                  alert_stands),
      {alert.row});
}

}  // namespace

std::string known_alert_id(const Database& db, std::string_view alert_id) {
  const std::string_view typed = trim(alert_id);
  auto known = db.one<std::string>(
      "SELECT alert_id FROM alert_rows WHERE alert_id IN (?1, lower(?1), upper(?1))", {typed});
  if (known.empty()) throw NotFound(fmt::format("{} holds no alert {}", db.name(), in_quotes(alert_id)));
  return known;
}

AlertDetail alert_detail(const Database& db, std::string_view alert_id, std::string_view label) {
  const sql::Snapshot snapshot(db);
  const std::string best_first = fmt::format(
      "WHERE a.alert_id = ?1 ORDER BY r.label = ?2 DESC, r.superseded_by IS NULL AND {} DESC, a.id DESC "
      "LIMIT 1",
      alert_stands);
  AlertDetail detail{
      db.all(select_alerts("alert_rows a", best_first), {known_alert_id(db, alert_id), label}, read_alert)
          .at(0)};
  const StoredAlert& alert = detail.alert;
  detail.standing = standing_of(db, alert);
  detail.evidence = db.all(R"(
    SELECT time_ns, role, detail, path, record, instrument, venue, price, size, auction_id,
      bid, bid_size, ask, ask_size
    FROM evidence_rows e LEFT JOIN file_rows f ON f.id = file_ref LEFT JOIN instrument_rows i ON i.id = instrument_ref
    WHERE alert_ref = ?1 ORDER BY time_ns, e.id)",
                           {alert.row}, read_evidence);
  detail.trade_throughs = db.all(R"(
    SELECT instrument, time_ns, venue, member, order_id, iso, price, size, away_venue, away_price, away_size,
      swept_size, disposition, alert_id, away_age_ns, nbbo_only
    FROM trade_through_rows t JOIN instrument_rows i ON i.id = instrument_ref
    WHERE alert_id = ?1 AND t.run_id = ?2 ORDER BY t.id)",
                                 {alert.alert_id, alert.run_id}, read_trade_through);
  detail.parties = db.all("SELECT member, role FROM party_rows WHERE alert_ref = ?1 ORDER BY member",
                          {alert.row}, [](sql::Statement& row) {
                            return Party{row.take<std::string>(), row.take<std::string>()};
                          });
  detail.reviews = reviews_of(db, alert.alert_id);
  return detail;
}

}  // namespace tapewatch
