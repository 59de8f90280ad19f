#include "db/read/stored_auction.hpp"

#include <fmt/core.h>

#include "db/read/not_found.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

constexpr std::string_view auction_rows_of_runs = R"(
  SELECT x.id FROM run_rows r CROSS JOIN auction_rows x ON x.id BETWEEN r.first_id AND r.last_id
  WHERE r.run_id IN (SELECT value FROM json_each(?1)))";

StoredAuction read_auction(sql::Statement& row) {
  StoredAuction auction;
  row.read(auction.row, auction.run_id, auction.auction_id, auction.mechanism, auction.instrument,
           auction.underlying, auction.ticket, auction.order_id, auction.member, auction.contra_order_id,
           auction.contra_member, auction.side, auction.start_price, auction.size, auction.ladder_id,
           auction.step);
  row.read(auction.start, auction.timer, auction.series_close, auction.national.bid, auction.national.ask,
           auction.implied_collar, auction.rule, auction.detail, auction.end, auction.end_reason,
           auction.filled, auction.basis, auction.modelled_start_price, auction.modelled_filled,
           auction.source.path, auction.source.record, auction.cancelled);
  for (auto* moment : {&auction.modelled_start, &auction.modelled_end}) {
    const auto time = row.take<Timestamp>();
    if (const auto step = row.take<std::optional<ModelStep>>()) *moment = {time, *step};
  }
  return auction;
}

}  // namespace

std::vector<StoredAuction> auctions_where(const Database& db, std::string_view condition, sql::Values values,
                                          Page page) {
  return db.all(fmt::format(R"(
    SELECT a.id, a.run_id, a.auction_id, a.mechanism, i.instrument, a.underlying, a.ticket_ref, t.order_id,
      a.member, c.order_id, c.member, a.side, a.start_price, a.size, a.ladder_id, a.step, a.start_ns,
      a.timer_ns, a.series_close_ns, a.national_bid, a.national_ask, a.implied_collar, a.rule, a.detail,
      a.end_ns, a.end_reason, a.filled, a.basis, a.modelled_start_price, a.modelled_filled, f.path,
      coalesce(n.record, t.record), a.cancelled, coalesce(a.modelled_start_ns, a.start_ns), a.start_step,
      coalesce(a.modelled_end_ns, a.end_ns), a.end_step
    FROM (SELECT * FROM auction_rows a WHERE {} ORDER BY start_ns, id LIMIT {} OFFSET {}) a
    LEFT JOIN instrument_rows i ON i.id = a.instrument_ref
    LEFT JOIN ticket_rows t ON t.id = a.ticket_ref LEFT JOIN ticket_rows c ON c.id = a.paired_contra_ref
    LEFT JOIN sighting_rows n ON n.subject_ref = a.id AND n.role = 'notice'
    LEFT JOIN file_rows f ON f.id = coalesce(n.file_ref, t.file_ref)
    ORDER BY a.start_ns, a.id)",
                            condition, page.sql_limit(), page.offset),
                values, read_auction);
}

std::vector<StoredAuction> find_auctions(const Database& db, const RunScope& scope,
                                         std::string_view auction_id) {
  std::vector<StoredAuction> found =
      auctions_where(db, "a.auction_id = ?1 AND a.run_id IN (SELECT value FROM json_each(?2))",
                     {auction_id, run_id_list(db, scope)});
  if (found.empty()) {
    throw NotFound(fmt::format("{} holds no auction {}{}", db.name(), in_quotes(auction_id), scope.phrase()));
  }
  return found;
}

std::vector<StoredAuction> ladder_of(const Database& db, const StoredAuction& auction) {
  if (auction.ladder_id.empty()) return {auction};
  return auctions_where(db, "a.ladder_id = ?1 AND a.run_id = ?2 AND a.underlying IS ?3",
                        {auction.ladder_id, auction.run_id, auction.underlying});
}

std::vector<StoredAuction> auctions_in_run(const Database& db, std::int64_t run_id,
                                           std::string_view auction_id) {
  return auctions_where(db, "a.auction_id = ?1 AND a.run_id = ?2", {auction_id, run_id});
}

std::int64_t count_auctions(const Database& db, const std::vector<StoredRun>& runs) {
  return db.one<std::int64_t>(fmt::format("SELECT count(*) FROM ({})", auction_rows_of_runs),
                              {run_id_list(runs)});
}

std::vector<StoredAuction> auctions_of_runs(const Database& db, const std::vector<StoredRun>& runs,
                                            Page page) {
  return auctions_where(db, fmt::format("a.id IN ({})", auction_rows_of_runs), {run_id_list(runs)}, page);
}

std::vector<StoredAuction> auctions_of_member(const Database& db, const RunScope& scope,
                                              std::string_view member, Page page) {
  return auctions_where(db, "a.member = ?1 AND a.run_id IN (SELECT value FROM json_each(?2))",
                        {member, run_id_list(db, scope)}, page);
}

}  // namespace tapewatch
