#include "db/read/alert_queue.hpp"

#include <fmt/core.h>

namespace tapewatch {
namespace {

/// The queue's own order is that of its primary key.
constexpr std::string_view queue_key = "sqlite_autoindex_queue_rows_1";

/// No one index finds the alerts that name a member and those in which it is another party.
constexpr std::string_view by_party = "by party";

std::string queue_rows_by(std::string_view index) {
  if (index != by_party) return fmt::format("queue_rows INDEXED BY {}", index);
  return R"((SELECT * FROM queue_rows INDEXED BY queue_by_member WHERE label = ?1 AND member = ?7
    UNION ALL SELECT q.* FROM party_rows p CROSS JOIN alert_rows a ON a.id = p.alert_ref
    CROSS JOIN queue_rows q INDEXED BY queue_by_id ON q.alert_id = a.alert_id AND q.alert_ref = a.id
    WHERE p.member = ?7))";
}

struct QueueCondition {
  std::string_view sql;
  /// The one that finds its rows.
  std::string_view index;
};

/// The parameters are those of query_queue().
std::vector<QueueCondition> conditions_of(const Database& db, const AlertFilter& filter) {
  const bool one_date = filter.first_date && filter.first_date == filter.last_date;
  std::vector<QueueCondition> conditions;
  const auto require = [&](bool wanted, std::string_view sql, std::string_view index) {
    if (wanted) conditions.push_back({sql, index});
  };
  require(one_date, "trading_date = ?2", "queue_by_trading_date");
  require(!one_date && (filter.first_date || filter.last_date), "trading_date BETWEEN ?2 AND ?3",
          "queue_by_trading_date");
  require(filter.since || filter.until, "time_ns BETWEEN ?4 AND ?5", "queue_by_time_ns");
  require(!filter.detector.empty(), "detector = ?6", "queue_by_detector");
  const bool is_other_party = db.one<bool>("SELECT 1 FROM party_rows WHERE member = ?1", {filter.member});
  require(!filter.member.empty() && !is_other_party, "member = ?7", "queue_by_member");
  require(is_other_party,
          "(member = ?7 OR alert_ref IN (SELECT alert_ref FROM party_rows WHERE member = ?7))", by_party);
  require(!filter.underlying.empty(), "underlying = ?8", "queue_by_underlying");
  require(filter.status.has_value(), "status = ?9", "queue_by_status");
  require(filter.unreviewed, "status = 'open' AND NOT reviewed", "queue_by_status");
  require(filter.min_score > 0, "score >= ?10", queue_key);
  return conditions;
}

sql::Statement query_queue(const Database& db, const std::string& sql, const AlertFilter& filter,
                           Page page = {}) {
  return db.query(sql, {filter.label, filter.first_date ? format_date(*filter.first_date) : "0000",
                        filter.last_date ? format_date(*filter.last_date) : "9999",
                        filter.since.value_or(Timestamp::min()), filter.until.value_or(Timestamp::max()),
                        filter.detector, filter.member, filter.underlying, filter.status, filter.min_score,
                        page.sql_limit(), page.offset});
}

/// The FROM and WHERE of the matching rows. SQLite has no statistics to choose an index by, so each
/// condition is tried. One that matches few rows finds them all, to be sorted. If each matches many,
/// a page fills soonest from the index that is already in order.
std::string matching_queue_rows(const Database& db, const AlertFilter& filter,
                                std::string_view ordered_index) {
  std::int64_t fewest = 20'000;
  std::string_view index = ordered_index;
  std::string where = "label = ?1";
  for (const QueueCondition& condition : conditions_of(db, filter)) {
    where.append(" AND ").append(condition.sql);
    sql::Statement trial =
        query_queue(db,
                    fmt::format("SELECT count(*) FROM (SELECT 1 FROM {} WHERE label = ?1 AND {} LIMIT ?11)",
                                queue_rows_by(condition.index), condition.sql),
                    filter, {.limit = fewest});
    trial.next();
    if (const auto matches = trial.take<std::int64_t>(); matches < fewest) {
      fewest = matches;
      index = condition.index;
    }
  }
  return fmt::format("{} WHERE {}", queue_rows_by(index), where);
}

struct QueueOrder {
  std::string_view leading_key;
  std::string_view index;
};

/// By AlertOrder. From Z to A, the statuses run from open to closed.
constexpr std::array<QueueOrder, names_of(AlertOrder{}).size()> queue_orders{{
    {"", queue_key},
    {"time_ns,", "queue_by_time_ns"},
    {"time_ns DESC,", "queue_by_time_ns"},
    {"detector,", "queue_by_detector"},
    {"member NULLS LAST,", "queue_by_member"},
    {"underlying NULLS LAST,", "queue_by_underlying"},
    {"status DESC,", "queue_by_status"},
}};

}  // namespace

void for_each_alert(const Database& db, const AlertFilter& filter, AlertOrder order, Page page,
                    const std::function<void(const StoredAlert&)>& visit) {
  const auto& [leading_key, index] = queue_orders.at(static_cast<std::size_t>(order));
  const std::string sql =
      fmt::format("SELECT alert_ref FROM {} ORDER BY {} score DESC, time_ns, alert_id LIMIT ?11 OFFSET ?12",
                  matching_queue_rows(db, filter, index), leading_key);
  sql::Statement alert(db, select_alerts("alert_rows a", "WHERE a.id = ?1"));
  for (sql::Statement queued = query_queue(db, sql, filter, page); queued.next();) {
    if (alert.bind({queued.take<RowId>()}).next()) visit(read_alert(alert));
  }
}

std::vector<StoredAlert> list_alerts(const Database& db, const AlertFilter& filter, AlertOrder order,
                                     Page page) {
  std::vector<StoredAlert> alerts;
  for_each_alert(db, filter, order, page, [&](const StoredAlert& alert) { alerts.push_back(alert); });
  return alerts;
}

AlertCounts count_alerts(const Database& db, const AlertFilter& filter) {
  AlertCounts counts;
  const std::string sql = "SELECT reviewed, status, detector, member, trading_date FROM " +
                          matching_queue_rows(db, filter, queue_key);
  for (sql::Statement row = query_queue(db, sql, filter); row.next(); ++counts.total) {
    if (!row.take<bool>()) ++counts.unreviewed;
    ++counts.by_status[row.take<ReviewStatus>()];
    ++counts.by_detector[row.take<std::string>()];
    ++counts.by_member[row.take<std::string>()];
    ++counts.by_date[row.take<Date>()];
  }
  return counts;
}

}  // namespace tapewatch
