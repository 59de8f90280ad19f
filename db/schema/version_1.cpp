#include "db/schema/schema.hpp"
#include "db/sql/bulk_insert.hpp"

// Prices are in ten-thousandths of a dollar. Every `id` comes from one counter, so a run's rows are
// one range of ids in all tables, and a column named `_ref` holds such an id. `file_ref` and `record`
// say where something was read.

namespace tapewatch {
namespace {

constexpr const char* run_tables_1 = R"(
CREATE TABLE id_counter (next_id INTEGER NOT NULL);
INSERT INTO id_counter VALUES (1);

CREATE TABLE eastern_offsets (since_ns INTEGER PRIMARY KEY, hours INTEGER NOT NULL);

CREATE TABLE run_rows (
  run_id INTEGER PRIMARY KEY, trading_date TEXT NOT NULL, venue TEXT NOT NULL, label TEXT NOT NULL,
  shard_index INTEGER NOT NULL, shard_count INTEGER NOT NULL, underlyings TEXT, settings TEXT,
  inputs_digest TEXT NOT NULL, version TEXT NOT NULL, stored_ns INTEGER NOT NULL,
  merged_shards INTEGER NOT NULL, first_id INTEGER NOT NULL, last_id INTEGER NOT NULL,
  day_alerts_from_id INTEGER, -- its day-level alerts before this id are withdrawn
  superseded_by INTEGER);
CREATE INDEX runs_by_day ON run_rows (label, trading_date);

CREATE TABLE day_setting_rows (run_id INTEGER NOT NULL, name TEXT NOT NULL, value INTEGER NOT NULL);
CREATE INDEX day_settings_by_run ON day_setting_rows (run_id);

CREATE TABLE input_rows (
  run_id INTEGER NOT NULL, path TEXT, format TEXT, sha256 TEXT, bytes INTEGER, records INTEGER,
  used INTEGER, duplicates INTEGER, skipped INTEGER, damaged INTEGER);
CREATE INDEX inputs_by_run ON input_rows (run_id);

CREATE TABLE channel_rows (
  run_id INTEGER NOT NULL, feed TEXT, channel TEXT, messages INTEGER, duplicates INTEGER,
  missing INTEGER, malformed INTEGER, bad_checksums INTEGER);
CREATE INDEX channels_by_run ON channel_rows (run_id);

CREATE TABLE skip_rows (
  run_id INTEGER NOT NULL, reason TEXT, unit TEXT, count INTEGER, first_path TEXT, first_record INTEGER);
CREATE INDEX skips_by_run ON skip_rows (run_id);

CREATE TABLE gap_rows (
  run_id INTEGER NOT NULL, feed TEXT, channel TEXT, first_sequence INTEGER, count INTEGER,
  since_ns INTEGER, time_ns INTEGER);
CREATE INDEX gaps_by_run ON gap_rows (run_id);

CREATE TABLE unserved_rows (run_id INTEGER NOT NULL, detector TEXT, reason TEXT);
CREATE INDEX unserved_by_run ON unserved_rows (run_id);

CREATE TABLE file_rows (id INTEGER PRIMARY KEY, run_id INTEGER, path TEXT);

CREATE TABLE instrument_rows (id INTEGER PRIMARY KEY, run_id INTEGER, instrument TEXT, canonical TEXT);
CREATE INDEX instruments_by_canonical ON instrument_rows (canonical);
)";

constexpr const char* order_tables_1 = R"(
CREATE TABLE ticket_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, time_ns INTEGER, order_id TEXT, member TEXT, role TEXT,
  instrument_ref INTEGER, underlying TEXT, side TEXT, price INTEGER, size INTEGER, origin TEXT, tif TEXT,
  file_ref INTEGER, record INTEGER, flags TEXT, stock_mark TEXT, account TEXT, cross_mechanism TEXT,
  replaces TEXT);
CREATE INDEX tickets_by_order ON ticket_rows (order_id) WHERE order_id IS NOT NULL;
CREATE INDEX tickets_by_replaced ON ticket_rows (replaces) WHERE replaces IS NOT NULL;
CREATE INDEX tickets_by_instrument ON ticket_rows (instrument_ref, time_ns);

CREATE TABLE order_event_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, seq INTEGER, time_ns INTEGER, ticket_ref INTEGER, event TEXT,
  price INTEGER, size INTEGER, reason TEXT, rule TEXT, detail TEXT);
CREATE INDEX order_events_by_ticket ON order_event_rows (ticket_ref);

CREATE TABLE collar_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, time_ns INTEGER, ticket_ref INTEGER, kind TEXT, price INTEGER,
  reference_price INTEGER, restrains TEXT, rule TEXT, detail TEXT);
CREATE INDEX collars_by_ticket ON collar_rows (ticket_ref);

CREATE TABLE fill_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, time_ns INTEGER, ticket_ref INTEGER, contra_ref INTEGER,
  side TEXT, price INTEGER, size INTEGER, aggressor INTEGER, auction_id TEXT, trade_id TEXT, basis TEXT,
  rule TEXT, detail TEXT, cancel_ref INTEGER);
CREATE INDEX fills_by_ticket ON fill_rows (ticket_ref);

CREATE TABLE fill_cancel_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, time_ns INTEGER, member TEXT, order_id TEXT, trade_id TEXT,
  file_ref INTEGER, record INTEGER);
)";

constexpr const char* auction_tables_1 = R"(
CREATE TABLE auction_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, auction_id TEXT, mechanism TEXT, instrument_ref INTEGER,
  underlying TEXT, ticket_ref INTEGER, member TEXT, paired_contra_ref INTEGER, side TEXT,
  start_price INTEGER, size INTEGER, ladder_id TEXT, step INTEGER, start_ns INTEGER, timer_ns INTEGER,
  series_close_ns INTEGER, national_bid INTEGER, national_ask INTEGER, implied_collar INTEGER, rule TEXT,
  detail TEXT, end_ns INTEGER, end_reason TEXT, filled INTEGER, basis TEXT, modelled_start_price INTEGER,
  modelled_filled INTEGER);
CREATE INDEX auctions_by_id ON auction_rows (auction_id);
CREATE INDEX auctions_by_ladder ON auction_rows (ladder_id) WHERE ladder_id IS NOT NULL;
CREATE INDEX auctions_by_ticket ON auction_rows (ticket_ref);
CREATE INDEX auctions_by_paired_contra ON auction_rows (paired_contra_ref) WHERE paired_contra_ref IS NOT NULL;
CREATE INDEX auctions_by_instrument ON auction_rows (instrument_ref, start_ns);
CREATE INDEX auctions_by_member ON auction_rows (member);

CREATE TABLE response_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, auction_ref INTEGER, ticket_ref INTEGER, time_ns INTEGER,
  side TEXT, price INTEGER, size INTEGER, withdrawn_ns INTEGER);
CREATE INDEX responses_by_auction ON response_rows (auction_ref);
CREATE INDEX responses_by_ticket ON response_rows (ticket_ref);

CREATE TABLE allocation_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, auction_ref INTEGER, ticket_ref INTEGER, tier TEXT,
  price INTEGER, size INTEGER, basis TEXT);
CREATE INDEX allocations_by_auction ON allocation_rows (auction_ref);
)";

constexpr const char* record_tables_1 = R"(
CREATE TABLE print_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, time_ns INTEGER, instrument_ref INTEGER, underlying TEXT,
  price INTEGER, size INTEGER, condition TEXT, trade_id TEXT, action TEXT, corrected_trade_id TEXT,
  auction_id TEXT,
  cancel_ref INTEGER); -- the later print that cancelled or corrected it
CREATE INDEX prints_by_instrument ON print_rows (instrument_ref, time_ns);
CREATE INDEX prints_by_auction ON print_rows (auction_id) WHERE auction_id IS NOT NULL;

CREATE TABLE print_ticket_rows (id INTEGER PRIMARY KEY, run_id INTEGER, print_ref INTEGER, ticket_ref INTEGER);

CREATE TABLE difference_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, time_ns INTEGER, kind TEXT, ticket_ref INTEGER, auction_id TEXT,
  expected TEXT, observed TEXT, reason TEXT);
CREATE INDEX differences_by_ticket ON difference_rows (ticket_ref);
CREATE INDEX differences_by_auction ON difference_rows (auction_id) WHERE auction_id IS NOT NULL;

CREATE TABLE unlinked_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, time_ns INTEGER, reason TEXT, member TEXT, order_id TEXT,
  instrument_ref INTEGER, detail TEXT, feed TEXT, file_ref INTEGER, record INTEGER);
CREATE INDEX unlinked_by_order ON unlinked_rows (order_id) WHERE order_id IS NOT NULL;
CREATE INDEX unlinked_by_instrument ON unlinked_rows (instrument_ref, time_ns);

CREATE TABLE sighting_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER,
  subject_ref INTEGER, -- a fill, print, auction or difference
  role TEXT, time_ns INTEGER, feed TEXT, file_ref INTEGER, record INTEGER);
CREATE INDEX sightings_by_subject ON sighting_rows (subject_ref);
)";

constexpr const char* finding_tables_1 = R"(
CREATE TABLE trade_through_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, time_ns INTEGER, instrument_ref INTEGER, venue TEXT, member TEXT,
  order_id TEXT, iso INTEGER, price INTEGER, size INTEGER, away_venue TEXT, away_price INTEGER,
  away_size INTEGER, swept_size INTEGER, disposition TEXT, alert_id TEXT);
CREATE INDEX trade_throughs_by_alert ON trade_through_rows (alert_id) WHERE alert_id IS NOT NULL;

CREATE TABLE alert_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, alert_id TEXT NOT NULL, time_ns INTEGER, detector TEXT,
  score INTEGER, confidence TEXT, venue TEXT, instrument_ref INTEGER, underlying TEXT, member TEXT,
  order_id TEXT, auction_id TEXT, summary TEXT, rule TEXT, basis TEXT);
CREATE INDEX alerts_by_id ON alert_rows (alert_id);
CREATE INDEX alerts_by_run ON alert_rows (run_id);
CREATE INDEX alerts_by_order ON alert_rows (order_id) WHERE order_id IS NOT NULL;
CREATE INDEX alerts_by_auction ON alert_rows (auction_id) WHERE auction_id IS NOT NULL;
CREATE INDEX alerts_by_instrument ON alert_rows (instrument_ref, time_ns);

CREATE TABLE evidence_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, alert_ref INTEGER, time_ns INTEGER, role TEXT, detail TEXT,
  file_ref INTEGER, record INTEGER, instrument_ref INTEGER, venue TEXT, price INTEGER, size INTEGER,
  bid INTEGER, bid_size INTEGER, ask INTEGER, ask_size INTEGER, auction_id TEXT);
CREATE INDEX evidence_by_alert ON evidence_rows (alert_ref);

CREATE TABLE profile_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, auction_id TEXT, start_ns INTEGER, mechanism TEXT,
  instrument_ref INTEGER, underlying TEXT, member TEXT, member_group TEXT, order_id TEXT, closing INTEGER,
  truncated_cross_alert_id TEXT, filled INTEGER, basis TEXT, doubt TEXT, file_ref INTEGER, record INTEGER);
CREATE INDEX profiles_by_member ON profile_rows (member);

CREATE TABLE profile_contra_rows (
  id INTEGER PRIMARY KEY, run_id INTEGER, profile_ref INTEGER, member TEXT, member_group TEXT, size INTEGER);
CREATE INDEX profile_contras_by_profile ON profile_contra_rows (profile_ref);
)";

// The queue holds each current alert once. Each of its indexes is a whole copy in one more order, so
// that a page can be filtered and sorted from any one of them alone.
constexpr const char* review_tables_1 = R"(
CREATE TABLE queue_rows (
  label TEXT, score INTEGER, time_ns INTEGER, alert_id TEXT, trading_date TEXT, detector TEXT,
  member TEXT, underlying TEXT, alert_ref INTEGER, status TEXT, reviewed INTEGER,
  PRIMARY KEY (label, score DESC, time_ns, alert_id)) WITHOUT ROWID;
CREATE INDEX queue_by_id ON queue_rows (alert_id);
CREATE INDEX queue_by_trading_date ON queue_rows (label, trading_date, score DESC, time_ns, alert_id,
  detector, member, underlying, status, reviewed, alert_ref);
CREATE INDEX queue_by_detector ON queue_rows (label, detector, score DESC, time_ns, alert_id,
  trading_date, member, underlying, status, reviewed, alert_ref);
CREATE INDEX queue_by_member ON queue_rows (label, member, score DESC, time_ns, alert_id,
  trading_date, detector, underlying, status, reviewed, alert_ref);
CREATE INDEX queue_by_underlying ON queue_rows (label, underlying, score DESC, time_ns, alert_id,
  trading_date, detector, member, status, reviewed, alert_ref);
CREATE INDEX queue_by_status ON queue_rows (label, status DESC, score DESC, time_ns, alert_id,
  trading_date, detector, member, underlying, reviewed, alert_ref);
CREATE INDEX queue_by_time_ns ON queue_rows (label, time_ns, score DESC, alert_id,
  trading_date, detector, member, underlying, status, reviewed, alert_ref);

CREATE TABLE review_rows (
  review_id INTEGER PRIMARY KEY, alert_id TEXT NOT NULL, time_ns INTEGER NOT NULL, reviewer TEXT NOT NULL,
  status TEXT NOT NULL CHECK (status IN ('open', 'in_review', 'escalated', 'closed')), comment TEXT);
CREATE INDEX reviews_by_alert ON review_rows (alert_id, time_ns);

CREATE TRIGGER reviews_are_not_updated BEFORE UPDATE ON review_rows
BEGIN SELECT RAISE(ABORT, 'reviews are append-only'); END;
CREATE TRIGGER reviews_are_not_deleted BEFORE DELETE ON review_rows
BEGIN SELECT RAISE(ABORT, 'reviews are append-only'); END;
CREATE TRIGGER reviews_are_not_replaced BEFORE INSERT ON review_rows
WHEN EXISTS (SELECT 1 FROM review_rows WHERE review_id = NEW.review_id)
BEGIN SELECT RAISE(ABORT, 'reviews are append-only'); END;

CREATE TRIGGER reviews_reach_the_queue AFTER INSERT ON review_rows
BEGIN
  UPDATE queue_rows SET reviewed = 1, status = (
    SELECT status FROM review_rows WHERE alert_id = NEW.alert_id ORDER BY time_ns DESC, review_id DESC LIMIT 1)
  WHERE alert_id = NEW.alert_id;
END;

CREATE TRIGGER runs_are_not_deleted BEFORE DELETE ON run_rows
BEGIN SELECT RAISE(ABORT, 'runs are never deleted'); END;
)";

/// Lets the views write Eastern time in plain SQL. The clocks change on a Sunday at 02:00.
void list_eastern_offsets(const sql::Connection& db) {
  using namespace std::chrono_literals;
  sql::BulkInsert offsets(db, "eastern_offsets");
  std::chrono::hours offset = -5h;
  offsets.add({Timestamp::min(), offset.count()});
  for (Date sunday = 1970y / 1 / 4; sunday < Date(2200y / 1 / 1); sunday += std::chrono::weeks(1)) {
    const Timestamp change = sunday + 2h - offset;
    if (eastern_offset(change) == offset) continue;
    offset = eastern_offset(change);
    offsets.add({change, offset.count()});
  }
  offsets.flush();
}

}  // namespace

void create_version_1(const sql::Connection& db) {
  for (const char* tables :
       {run_tables_1, order_tables_1, auction_tables_1, record_tables_1, finding_tables_1, review_tables_1}) {
    db.execute(tables);
  }
  list_eastern_offsets(db);
}

}  // namespace tapewatch
