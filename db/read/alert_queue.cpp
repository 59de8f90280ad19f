#include "db/read/alert_queue.hpp"

#include <fmt/core.h>

namespace tapewatch {
namespace {

/// The FROM and WHERE of the matching rows `q`. The index is named because the planner has no
/// statistics, and each of these yields its rows in the queue's order.
std::string matching_queue_rows(const AlertFilter& filter) {
  const bool one_date = filter.first_date && filter.first_date == filter.last_date;
  std::string sql = !filter.member.empty() ? "queue_rows q INDEXED BY queue_by_member"
                    : one_date             ? "queue_rows q INDEXED BY queue_by_date"
                                           : "queue_rows q";
  sql += " WHERE q.label = ?1";
  const auto require = [&](bool wanted, std::string_view condition) {
    if (wanted) sql.append(" AND ").append(condition);
  };
  require(one_date, "q.trading_date = ?2");
  require(!one_date && filter.first_date, "+q.trading_date >= ?2");
  require(!one_date && filter.last_date, "+q.trading_date <= ?3");
  require(filter.since.has_value(), "q.time_ns >= ?4");
  require(filter.until.has_value(), "q.time_ns <= ?5");
  require(!filter.detector.empty(), "q.detector = ?6");
  require(!filter.member.empty(), "q.member = ?7");
  require(!filter.underlying.empty(), "q.underlying = ?8");
  require(filter.status.has_value(), "coalesce(q.status, 'open') = ?9");
  require(filter.unreviewed, "q.status IS NULL");
  require(filter.min_score > 0, "q.score >= ?10");
  return sql;
}

sql::Statement query_queue(const Database& db, const std::string& sql, const AlertFilter& filter, Page page) {
  const auto text = [](std::optional<Date> date) { return date ? format_date(*date) : ""; };
  return db.query(sql, {filter.label, text(filter.first_date), text(filter.last_date), filter.since,
                        filter.until, filter.detector, filter.member, filter.underlying, filter.status,
                        filter.min_score, page.sql_limit(), page.offset});
}

std::string queue_order(AlertOrder order) {
  constexpr auto leading_keys =
      names("", "q.time_ns,", "q.time_ns DESC,", "q.detector,", "q.member NULLS LAST,",
            "q.underlying NULLS LAST,", "instr('open in_review escalated closed', q.status),");
  static_assert(leading_keys.size() == names_of(AlertOrder{}).size());
  return fmt::format("{} q.score DESC, q.time_ns, q.alert_id", leading_keys[static_cast<std::size_t>(order)]);
}

}  // namespace

void for_each_alert(const Database& db, const AlertFilter& filter, AlertOrder order, Page page,
                    const std::function<void(const StoredAlert&)>& visit) {
  const std::string sql = fmt::format("SELECT q.alert_ref FROM {} ORDER BY {} LIMIT ?11 OFFSET ?12",
                                      matching_queue_rows(filter), queue_order(order));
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
  const std::string sql =
      "SELECT q.status, q.detector, q.member, q.trading_date FROM " + matching_queue_rows(filter);
  for (sql::Statement row = query_queue(db, sql, filter, {}); row.next(); ++counts.total) {
    const auto status = row.take<std::optional<ReviewStatus>>();
    if (!status) ++counts.unreviewed;
    ++counts.by_status[status.value_or(ReviewStatus::open)];
    ++counts.by_detector[row.take<std::string>()];
    ++counts.by_member[row.take<std::string>()];
    ++counts.by_date[row.take<Date>()];
  }
  return counts;
}

}  // namespace tapewatch
