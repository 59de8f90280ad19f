#include <algorithm>
#include <array>
#include <cassert>

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "db/schema/schema.hpp"

namespace tapewatch {
namespace {

struct View {
  std::string_view name;
  std::string_view select;
};

/// @name(argument) in a view stands for this text, with the argument in place of each $.
struct ViewMacro {
  std::string_view name;
  std::string_view text;
};

constexpr std::array view_macros{
    ViewMacro{"time", "$ AS time_ns, @eastern($) AS time_et"},
    ViewMacro{"eastern",
              "(SELECT strftime('%Y-%m-%dT%H:%M:%S', $ / 1000000000 + hours * 3600, 'unixepoch')"
              " || printf('.%09d%03d:00', $ % 1000000000, hours)"
              " FROM eastern_offsets WHERE since_ns <= $ ORDER BY since_ns DESC LIMIT 1)"},
    ViewMacro{"dollars", "$ / 10000.0"},
    ViewMacro{"instrument", "(SELECT instrument FROM instrument_rows WHERE id = $.instrument_ref)"},
    ViewMacro{"source", "(SELECT path FROM file_rows WHERE id = $.file_ref) AS path, $.record"},
    // These three name the table's row x and its run r.
    ViewMacro{"accounts", "$ x JOIN run_rows r ON r.run_id = x.run_id AND r.superseded_by IS NULL"},
    ViewMacro{"rows", "@accounts($) AND x.id BETWEEN r.first_id AND r.last_id"},
    ViewMacro{"alerts", "@accounts($) AND (x.id <= r.last_id OR x.id >= r.day_alerts_from_id)"},
};

constexpr std::array all_views{
    View{"runs",
         R"(run_id, trading_date, venue, label, version, settings, shard_index, shard_count, underlyings,
  prints_counted IS TRUE AS prints_counted, source_commit, adopts_record, tape
  FROM run_rows WHERE superseded_by IS NULL)"},
    View{"inputs", R"(r.run_id, path, sha256, bytes, records, format, used AS records_used,
  duplicates AS records_duplicated, skipped AS records_skipped, damaged FROM @accounts(input_rows))"},
    View{"feed_stats", R"(r.run_id, feed, channel, messages, duplicates, missing, malformed, bad_checksums
  FROM @accounts(channel_rows))"},
    View{"skipped", "r.run_id, reason, count, first_path, first_record, unit FROM @accounts(skip_rows)"},
    View{"gaps", R"(r.run_id, feed, channel, first_sequence, count, @time(x.time_ns), since_ns
  FROM @accounts(gap_rows))"},
    View{"unserved_detectors", "r.run_id, detector, reason FROM @accounts(unserved_rows)"},

    View{"trades", R"(r.run_id, @time(x.time_ns), @instrument(x) AS instrument, @dollars(x.price) AS price,
  x.size, x.condition, x.trade_id, c.time_ns AS cancelled_ns
  FROM @rows(print_rows) LEFT JOIN print_rows c ON c.id = x.cancel_ref
  WHERE x.action != 'cancel' AND c.action IS NOT 'correction')"},
    View{"print_counts",
         R"(r.run_id, x.venue, condition, judgement = 'judged' AS judged, sum(prints) AS prints,
  sum(contracts) AS contracts, nullif(judgement, 'judged') AS reason
  FROM @rows(print_count_rows) GROUP BY r.run_id, x.venue, condition, judgement)"},
    View{"crossed_books", R"(r.run_id, @instrument(x) AS instrument, prints, crossed AS crossed_prints
  FROM @rows(crossed_book_rows))"},
    View{"trade_amendments", R"(r.run_id, @time(x.time_ns), action, @instrument(x) AS instrument,
  @dollars(price) AS price, size, condition, trade_id, corrected_trade_id
  FROM @rows(print_rows) WHERE action != 'trade')"},

    View{"orders", R"(r.run_id, @time(x.time_ns), order_id, member, role, @instrument(x) AS instrument,
  underlying, side, @dollars(price) AS price, size, origin, tif, flags, stock_mark, account,
  cross_mechanism, replaces, @source(x)
  FROM @rows(ticket_rows) WHERE role IN ('order', 'agency', 'contra'))"},
    View{"order_events", R"(r.run_id, x.seq, @time(x.time_ns), t.order_id, t.member,
  @instrument(t) AS instrument, t.side, x.event, @dollars(x.price) AS price, x.size, x.reason, x.rule,
  x.detail AS derivation
  FROM @rows(order_event_rows) JOIN ticket_rows t ON t.id = x.ticket_ref
  WHERE x.event != 'request_rejected')"},
    View{"refused_requests", R"(r.run_id, @time(x.time_ns), t.order_id, t.member, x.reason, x.rule,
  x.detail AS derivation
  FROM @rows(order_event_rows) JOIN ticket_rows t ON t.id = x.ticket_ref
  WHERE x.event = 'request_rejected')"},
    View{"collars", R"(r.run_id, @time(x.time_ns), t.order_id, t.member, x.kind, @dollars(x.price) AS price,
  @dollars(x.reference_price) AS reference_price, x.restrains, x.rule AS collar_rule, x.detail AS derivation
  FROM @rows(collar_rows) JOIN ticket_rows t ON t.id = x.ticket_ref)"},
    View{"fills", R"(r.run_id, @time(x.time_ns), t.order_id, t.member, @instrument(t) AS instrument, x.side,
  @dollars(x.price) AS price, x.size, c.order_id AS contra_order_id, c.member AS contra_member,
  x.auction_id, x.basis, x.aggressor, x.trade_id AS fill_trade_id, x.rule AS fill_rule
  FROM @rows(fill_rows) JOIN ticket_rows t ON t.id = x.ticket_ref
  LEFT JOIN ticket_rows c ON c.id = x.contra_ref WHERE x.cancel_ref IS NULL)"},
    View{"cancelled_fills", R"(r.run_id, @time(x.time_ns), x.order_id, x.member, x.trade_id,
  f.time_ns AS filled_ns, f.side, @dollars(f.price) AS price, f.size, @source(x)
  FROM @rows(fill_cancel_rows) LEFT JOIN fill_rows f ON f.cancel_ref = x.id)"},

    View{"auctions", R"(r.run_id, x.auction_id, x.mechanism, @instrument(x) AS instrument, t.order_id,
  x.member, x.side, @dollars(x.start_price) AS start_price, x.size, x.start_ns, x.end_ns, x.end_reason,
  x.filled, x.basis, @eastern(x.start_ns) AS start_et, @eastern(x.end_ns) AS end_et, x.ladder_id, x.step,
  x.timer_ns, x.series_close_ns, @dollars(x.national_bid) AS national_bid,
  @dollars(x.national_ask) AS national_ask, @dollars(x.implied_collar) AS implied_collar,
  @dollars(x.modelled_start_price) AS modelled_start_price, x.modelled_filled, x.rule AS auction_rule,
  coalesce(x.cancelled, 0) AS cancelled_size
  FROM @rows(auction_rows) LEFT JOIN ticket_rows t ON t.id = x.ticket_ref)"},
    View{"auction_responses", R"(r.run_id, a.auction_id, @time(x.time_ns), t.order_id, t.member, x.side,
  @dollars(x.price) AS price, x.size, x.withdrawn_ns
  FROM @rows(response_rows) JOIN auction_rows a ON a.id = x.auction_ref
  LEFT JOIN ticket_rows t ON t.id = x.ticket_ref)"},
    View{"auction_allocations", R"(r.run_id, a.auction_id, t.order_id, t.member, x.tier,
  @dollars(x.price) AS price, x.size, x.basis, o.order_id AS receiver_order_id, o.member AS receiver_member
  FROM @rows(allocation_rows) JOIN auction_rows a ON a.id = x.auction_ref
  LEFT JOIN ticket_rows t ON t.id = x.ticket_ref LEFT JOIN ticket_rows o ON o.id = x.receiver_ref)"},

    View{"differences", R"(r.run_id, @time(x.time_ns), x.kind, t.order_id, t.member, x.auction_id,
  x.expected, x.observed, x.race IS NOT NULL AS clock_order, x.race
  FROM @rows(difference_rows) LEFT JOIN ticket_rows t ON t.id = x.ticket_ref)"},
    View{"unlinked", R"(r.run_id, @time(x.time_ns), reason, feed, member, order_id,
  @instrument(x) AS instrument, detail, @source(x) FROM @rows(unlinked_rows))"},

    View{"trade_throughs", R"(r.run_id, @time(x.time_ns), @instrument(x) AS instrument, x.venue, member, iso,
  @dollars(price) AS price, away_venue, @dollars(away_price) AS away_price, away_size, swept_size,
  disposition, size AS traded_size, order_id AS traded_order_id, alert_id AS raised_alert_id,
  away_age_ns, nbbo_only
  FROM @rows(trade_through_rows))"},
    View{"alerts", R"(r.run_id, alert_id, @time(x.time_ns), detector, score, confidence, x.venue,
  @instrument(x) AS instrument, underlying, member, order_id, auction_id, summary, rule, basis,
  coalesce((SELECT status FROM review_rows WHERE alert_id = x.alert_id
            ORDER BY time_ns DESC, review_id DESC LIMIT 1), 'open') AS status, contracts, dollars
  FROM @alerts(alert_rows))"},
    View{"alert_parties", R"(r.run_id, x.alert_id, x.member, CASE
    WHEN x.detector GLOB 'close_*' THEN 'initiator' WHEN x.detector = 'iso_trade_through' THEN 'sender' ELSE 'owner'
  END AS role FROM @alerts(alert_rows) WHERE x.member IS NOT NULL
  UNION ALL SELECT r.run_id, x.alert_id, p.member, p.role
  FROM @alerts(alert_rows) JOIN party_rows p ON p.alert_ref = x.id)"},
    View{"alert_evidence", R"(r.run_id, x.alert_id, @time(e.time_ns), e.role, e.detail, @source(e)
  FROM @alerts(alert_rows) JOIN evidence_rows e ON e.alert_ref = x.id)"},
    View{"reviews", "alert_id, @time(x.time_ns), reviewer, status, comment FROM review_rows x"},
};

std::string expand_view_macros(std::string sql) {
  for (std::size_t at = sql.find('@'); at != std::string::npos; at = sql.find('@', at)) {
    const std::size_t open = sql.find('(', at);
    const std::size_t close = sql.find(')', open);
    const std::string name = sql.substr(at + 1, open - at - 1);
    const auto* macro = std::ranges::find(view_macros, name, &ViewMacro::name);
    assert(macro != view_macros.end());
    const std::string argument = sql.substr(open + 1, close - open - 1);
    sql.replace(at, close + 1 - at, absl::StrReplaceAll(std::string(macro->text), {{"$", argument}}));
  }
  return sql;
}

}  // namespace

void create_views(const sql::Connection& db) {
  for (const View& view : all_views) {
    db.execute(expand_view_macros(fmt::format("CREATE VIEW {} AS SELECT {}", view.name, view.select)));
  }
}

void drop_views(const sql::Connection& db) {
  for (const View& view : all_views) db.execute(fmt::format("DROP VIEW IF EXISTS {}", view.name));
}

}  // namespace tapewatch
