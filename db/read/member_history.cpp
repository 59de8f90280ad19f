#include "db/read/member_history.hpp"

#include <fmt/core.h>

#include "db/read/not_found.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

/// The auctions `p` of member ?1 in the runs ?2, each once however many runs hold it.
constexpr std::string_view member_profiles = R"(
  WITH p AS (
    SELECT max(id) AS id, trading_date, closing, truncated_cross_alert_id, filled
    FROM profile_rows CROSS JOIN run_rows USING (run_id)
    WHERE member = ?1 AND run_id IN (SELECT value FROM json_each(?2)) GROUP BY start_ns, auction_id))";

}  // namespace

MemberHistory member_history(const Database& db, const std::string& member, std::string_view label) {
  const sql::Snapshot snapshot(db);
  const RunScope scope{std::string(label)};
  const std::string runs = run_id_list(db, scope);
  MemberHistory history{.member = member};
  if (!member.empty()) history.alerts = count_alerts(db, {.label = scope.label, .member = member});
  for (const auto& [named, count] : history.alerts.by_member) {
    if (named != member) history.alerts_as_other_party += count;
  }
  for (const auto& [date, count] : history.alerts.by_date) history.days[date].alerts = count;

  sql::Statement day_row = db.query(fmt::format(R"({}
    SELECT trading_date, count(*), sum(closing), count(truncated_cross_alert_id), sum(filled), sum(filled * closing)
    FROM p GROUP BY 1)",
                                                member_profiles),
                                    {member, runs});
  while (day_row.next()) {
    MemberDay& day = history.days[day_row.take<Date>()];
    day_row.read(day.auctions, day.closing_auctions, day.truncated_crosses, day.filled, day.filled_at_close);
  }
  history.closing_contras =
      db.all(fmt::format(R"({}
    SELECT member, count(DISTINCT p.id), sum(size) FROM p CROSS JOIN profile_contra_rows ON profile_ref = p.id
    WHERE closing GROUP BY 1 ORDER BY 3 DESC, 1)",
                         member_profiles),
             {member, runs}, [](sql::Statement& row) {
               return ClosingContra{row.take<std::string>(), row.take<std::int64_t>(), row.take<Quantity>()};
             });

  if (history.days.empty() &&
      !db.one<bool>(
          "SELECT 1 FROM ticket_rows WHERE member = ?1 AND run_id IN (SELECT value FROM json_each(?2))",
          {member, runs})) {
    throw NotFound(
        fmt::format("{} holds nothing of member {}{}", db.name(), in_quotes(member), scope.phrase()));
  }
  return history;
}

}  // namespace tapewatch
