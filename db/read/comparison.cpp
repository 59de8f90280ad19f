#include "db/read/comparison.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "db/read/selection.hpp"
#include "db/read/stored_alert.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

/// How one kind of thing is put into words. The query reads the runs `r`, and yields a member, an id and
/// then what `describe` reads, in the order of the first two. Whether a row was observed or modelled is
/// left out, as is any id that only the record gives: a what-if run under other rules differs in those
/// without meaning it.
struct Aspect {
  ChangedThing thing;
  std::string select;
  std::string (*describe)(sql::Statement&);
};

std::string describe_alert(sql::Statement& row) {
  Alert alert;
  row.read(alert.detector, alert.score, alert.confidence, alert.summary);
  return fmt::format("{}, score {}, {} confidence: {}", alert.detector, alert.score, name(alert.confidence),
                     alert.summary);
}

std::string describe_auction(sql::Statement& row) {
  Auction auction;
  Duration length{};
  row.read(auction.mechanism, auction.size, auction.start_price, auction.filled, length, auction.end_reason);
  return fmt::format("{} of {} at {} filled {} in {} ({})", name(auction.mechanism), auction.size,
                     to_string(auction.start_price), auction.filled, format_milliseconds(length),
                     name(auction.end_reason));
}

std::string describe_fills(sql::Statement& row) {
  Fill fill;
  std::string contra;
  row.read(fill.side, fill.price, contra, fill.size);
  return fmt::format("{} {} at {}{}", fill.side ? name(*fill.side) : "trade", fill.size,
                     to_string(fill.price), contra.empty() ? "" : " against " + contra);
}

std::string describe_order_event(sql::Statement& row) {
  OrderEvent event;
  std::string reason;
  row.read(event.kind, event.size, event.price, reason);
  return fmt::format("{} {}{}{}", name(event.kind), event.size,
                     event.price ? " at " + to_string(*event.price) : "",
                     reason.empty() ? "" : " (" + reason + ")");
}

std::vector<Aspect> compared_aspects() {
  const std::string in_run = "x ON x.id BETWEEN r.first_id AND r.last_id";
  const std::string ticket = "ticket_rows t ON t.id = x.ticket_ref";
  return {
      {ChangedThing::alert,
       fmt::format("SELECT DISTINCT member, alert_id, detector, score, confidence, summary"
                   " FROM r CROSS JOIN alert_rows a USING (run_id) WHERE {} ORDER BY 1, 2",
                   alert_stands),
       describe_alert},
      {ChangedThing::auction,
       fmt::format("SELECT x.member, coalesce(order_id, auction_id), mechanism, x.size, start_price, filled,"
                   " end_ns - start_ns, end_reason FROM r CROSS JOIN auction_rows {} LEFT JOIN {}"
                   " ORDER BY 1, 2, start_ns",
                   in_run, ticket),
       describe_auction},
      {ChangedThing::fill,
       fmt::format("SELECT t.member, coalesce(t.order_id, (SELECT instrument FROM instrument_rows WHERE id = "
                   "t.instrument_ref)),"
                   " x.side, x.price, c.member, sum(x.size) FROM r CROSS JOIN fill_rows {} CROSS JOIN {}"
                   " LEFT JOIN ticket_rows c ON c.id = x.contra_ref WHERE x.cancel_ref IS NULL"
                   " GROUP BY 1, 2, 3, 4, 5 ORDER BY 1, 2, 3, 4, 5",
                   in_run, ticket),
       describe_fills},
      {ChangedThing::order,
       fmt::format(
           "SELECT member, order_id, event, x.size, x.price, reason FROM r CROSS JOIN order_event_rows {}"
           " CROSS JOIN {} ORDER BY 1, 2, x.time_ns, x.id",
           in_run, ticket),
       describe_order_event},
  };
}

/// Walks one side's things in order, each with the words of all its rows.
class AspectCursor {
 public:
  using Key = std::pair<std::string, std::string>;

  AspectCursor(const Database& db, const Aspect& aspect, const DayAccount& runs)
      : describe_(aspect.describe),
        row_(
            db.query("WITH r AS (SELECT * FROM run_rows WHERE run_id IN (SELECT value FROM json_each(?1))) " +
                         aspect.select,
                     {run_id_list(runs)})) {
    advance();
  }

  const std::optional<Key>& key() const { return key_; }

  /// Empty if this side does not have the thing.
  std::string take(const Key& key) {
    std::string words;
    for (; key_ == key; advance()) words.append(words.empty() ? "" : "; ").append(describe_(row_));
    return words;
  }

 private:
  void advance() {
    key_.reset();
    if (row_.next()) key_ = Key{row_.take<std::string>(), row_.take<std::string>()};
  }

  std::string (*describe_)(sql::Statement&);
  sql::Statement row_;
  std::optional<Key> key_;
};

void compare_aspect(const Database& db, const DayPair& day, const Aspect& aspect,
                    const std::function<void(const Change&)>& visit) {
  AspectCursor before(db, aspect, day.before);
  AspectCursor after(db, aspect, day.after);
  while (before.key() || after.key()) {
    const bool before_is_next = !after.key() || (before.key() && before.key() < after.key());
    const AspectCursor::Key key = before_is_next ? *before.key() : *after.key();
    const Change change{aspect.thing, key.first, key.second, before.take(key), after.take(key)};
    if (change.before != change.after) visit(change);
  }
}

/// Keeps the runs that belong with the newest, and returns how many it dropped.
std::int64_t keep_newest_account(DayAccount& runs) {
  const StoredRun newest = runs.back();
  return static_cast<std::int64_t>(std::erase_if(runs, [&](const StoredRun& run) {
    return run.settings != newest.settings || run.shard.count != newest.shard.count;
  }));
}

std::set<std::string> coverage_of(const DayAccount& runs) {
  std::set<std::string> coverage;
  std::map<std::string, int> shards;
  for (const StoredRun& run : runs) {
    const std::string replay = run.inputs_digest + run.underlyings;
    coverage.insert(fmt::format("{} {}/{}", replay, run.shard.index, run.shard.count));
    if (++shards[replay] < run.shard.count) continue;
    std::erase_if(coverage, [&](const std::string& part) { return part.starts_with(replay + ' '); });
    coverage.insert(replay);
  }
  return coverage;
}

}  // namespace

bool DayPair::same_inputs() const { return coverage_of(before) == coverage_of(after); }

std::vector<DayPair> pair_days(const Database& db, std::string_view before, std::string_view after,
                               std::optional<Date> date) {
  check_label(db, before);
  check_label(db, after);
  std::map<Date, DayPair> days;
  for (StoredRun& run : visible_runs(db, before, date)) days[run.trading_date].before.push_back(run);
  for (StoredRun& run : visible_runs(db, after, date)) days[run.trading_date].after.push_back(run);

  std::vector<DayPair> pairs;
  for (auto& [shared_date, day] : days) {
    if (day.before.empty() || day.after.empty()) continue;
    day.date = shared_date;
    day.runs_passed_over = keep_newest_account(day.before) + keep_newest_account(day.after);
    pairs.push_back(std::move(day));
  }
  if (pairs.empty()) {
    throw Error(fmt::format("{} and {} do not both have a run of {}", in_quotes(before), in_quotes(after),
                            date ? format_date(*date) : "any one date"));
  }
  return pairs;
}

void for_each_change(const Database& db, const DayPair& day,
                     const std::function<void(const Change&)>& visit) {
  const sql::Snapshot snapshot(db);
  for (const SettingChange& setting : changed_settings(db, day.before.back(), day.after.back())) {
    visit({ChangedThing::setting, "", setting.key, setting.before, setting.after});
  }
  for (const Aspect& aspect : compared_aspects()) compare_aspect(db, day, aspect, visit);
}

}  // namespace tapewatch
