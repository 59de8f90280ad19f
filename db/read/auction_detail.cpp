#include "db/read/auction_detail.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace tapewatch {
namespace {

std::vector<StoredCollar> collars_of(const Database& db, const StoredAuction& auction) {
  return db.all(
      "SELECT time_ns, kind, price, reference_price, rule, detail FROM collar_rows WHERE ticket_ref = ?1 "
      "ORDER BY id",
      {auction.ticket}, [](sql::Statement& row) {
        StoredCollar collar;
        row.read(collar.time, collar.kind, collar.price, collar.reference_price, collar.rule, collar.detail);
        return collar;
      });
}

std::vector<StoredDifference> differences_of(const Database& db, const StoredAuction& auction) {
  constexpr std::string_view select = R"(
    SELECT d.time_ns, kind, order_id, member, expected, observed, path, s.record, race FROM difference_rows d
    LEFT JOIN ticket_rows t ON t.id = ticket_ref LEFT JOIN sighting_rows s ON subject_ref = d.id
    LEFT JOIN file_rows f ON f.id = s.file_ref
    WHERE (auction_id = ?1 AND d.run_id = ?2) OR ticket_ref = ?3 ORDER BY d.time_ns, d.id)";
  return db.all(select, {auction.auction_id, auction.run_id, auction.ticket}, [](sql::Statement& row) {
    StoredDifference difference;
    row.read(difference.time, difference.kind, difference.order_id, difference.member, difference.expected,
             difference.observed, difference.source.path, difference.source.record, difference.race);
    return difference;
  });
}

std::vector<StoredSighting> sightings_of(const Database& db, const StoredAuction& auction) {
  return db.all(
      "SELECT time_ns, role, feed, path, record FROM sighting_rows s LEFT JOIN file_rows f ON f.id = file_ref"
      " WHERE subject_ref = ?1 ORDER BY time_ns, s.id",
      {auction.row}, [](sql::Statement& row) {
        StoredSighting sighting;
        row.read(sighting.time, sighting.role, sighting.feed, sighting.source.path, sighting.source.record);
        return sighting;
      });
}

std::vector<StoredAlert> alerts_naming(const Database& db, const StoredAuction& auction) {
  const std::string rest = fmt::format("WHERE a.auction_id = ?1 AND +a.run_id = ?2 AND {}", alert_stands);
  return db.all(select_alerts("alert_rows a", rest), {auction.auction_id, auction.run_id}, read_alert);
}

}  // namespace

std::vector<StoredResponse> responses_to(const Database& db, const StoredAuction& auction) {
  constexpr std::string_view select = R"(
    SELECT x.time_ns, order_id, member, x.side, x.price, x.size, withdrawn_ns, path, record, ticket_ref
    FROM response_rows x LEFT JOIN ticket_rows t ON t.id = ticket_ref LEFT JOIN file_rows f ON f.id = file_ref
    WHERE auction_ref = ?1 ORDER BY x.time_ns, x.id)";
  return db.all(select, {auction.row}, [](sql::Statement& row) {
    StoredResponse response;
    row.read(response.time, response.order_id, response.member, response.side, response.price, response.size,
             response.withdrawn, response.source.path, response.source.record, response.ticket);
    return response;
  });
}

std::vector<StoredAllocation> allocations_of(const Database& db, const StoredAuction& auction) {
  constexpr std::string_view select = R"(
    SELECT t.order_id, t.member, tier, x.price, x.size, basis, t.id, o.id, o.order_id, o.member
    FROM allocation_rows x LEFT JOIN ticket_rows t ON t.id = ticket_ref LEFT JOIN ticket_rows o ON o.id = receiver_ref
    WHERE auction_ref = ?1 ORDER BY x.id)";
  return db.all(select, {auction.row}, [](sql::Statement& row) {
    StoredAllocation share;
    row.read(share.order_id, share.member, share.tier, share.price, share.size, share.basis, share.ticket,
             share.receiver, share.receiver_order_id, share.receiver_member);
    return share;
  });
}

AuctionDetail auction_detail(const Database& db, const StoredAuction& auction) {
  const sql::Snapshot snapshot(db);
  AuctionDetail detail{.auction = auction,
                       .responses = responses_to(db, auction),
                       .allocations = allocations_of(db, auction),
                       .ladder = ladder_of(db, auction),
                       .collars = collars_of(db, auction),
                       .differences = differences_of(db, auction),
                       .sightings = sightings_of(db, auction)};
  for (const StoredAuction& step : detail.ladder) {
    std::ranges::move(alerts_naming(db, step), std::back_inserter(detail.alerts));
  }
  return detail;
}

}  // namespace tapewatch
