#include "db/write/day_alerts.hpp"

#include <algorithm>

#include "db/write/finding_rows.hpp"
#include "model/calendar.hpp"
#include "surveillance/alerts/phrases.hpp"
#include "surveillance/day_review.hpp"

namespace tapewatch {
namespace {

template <typename Settings, typename Visit>
void for_each_close_setting(Settings& close, Visit visit) {
  visit("window", close.window_ms);
  visit("max_exposure_pct", close.max_exposure_pct);
  visit("min_own_pct", close.min_own_pct);
  visit("response", close.response_ms);
  visit("min_auctions", close.min_auctions);
  visit("min_closing_pct", close.min_closing_pct);
  visit("min_days", close.min_days);
  visit("lookback_days", close.lookback_days);
  visit("min_meetings", close.min_meetings);
  visit("min_meeting_pct", close.min_meeting_pct);
  visit("min_distance", close.min_distance);
}

/// A setting newer than the run keeps its default.
CloseSettings read_day_settings(const Database& db, const StoredRun& run) {
  CloseSettings settings;
  sql::Statement stored(db, "SELECT value FROM day_setting_rows WHERE run_id = ?1 AND name = ?2");
  for_each_close_setting(settings, [&](std::string_view name, auto& setting) {
    if (stored.bind({run.run_id, name}).next()) stored.read(setting);
  });
  return settings;
}

std::vector<AuctionProfile> read_profiles(const Database& db, const StoredRun& run) {
  sql::Statement contra(db,
                        "SELECT member, member_group, size, coalesce(arrival, 'answered') FROM "
                        "profile_contra_rows WHERE profile_ref = ?1");
  sql::Statement outbid(db, "SELECT member_group FROM profile_outbid_rows WHERE profile_ref = ?1");
  constexpr std::string_view select = R"(
    SELECT p.id, instrument, path, record, auction_id, start_ns, mechanism, underlying, member, member_group,
      order_id, closing, truncated_cross_alert_id, filled, basis, doubt, ran_ns, inputs_from_ns,
      is_agency_business IS TRUE
    FROM profile_rows p LEFT JOIN instrument_rows i ON i.id = instrument_ref
    LEFT JOIN file_rows f ON f.id = file_ref WHERE p.id BETWEEN ?1 AND ?2)";
  return db.all(select, {run.first_id, run.last_id}, [&](sql::Statement& row) {
    AuctionProfile profile;
    RowId id = 0;
    std::string instrument;
    StoredSource source;
    row.read(id, instrument, source.path, source.record, profile.auction_id, profile.start, profile.mechanism,
             profile.underlying, profile.member, profile.group, profile.order_id, profile.closing,
             profile.truncated_cross_alert_id, profile.filled, profile.basis, profile.doubt, profile.ran,
             profile.inputs_from, profile.is_agency_business);
    if (!instrument.empty()) profile.instrument = parse_instrument(instrument);
    if (!source.path.empty()) profile.source = source;
    for (contra.bind({id}); contra.next();) {
      AuctionProfile::Contra& each = profile.contras.emplace_back();
      contra.read(each.member, each.group, each.size, each.arrival);
    }
    for (outbid.bind({id}); outbid.next();) outbid.read(profile.outbid_groups.emplace_back());
    return profile;
  });
}

/// Puts a day's auctions in an order that does not depend on shards. Of an auction that several runs
/// hold, the first copy stays.
void sort_day_profiles(std::vector<AuctionProfile>& profiles) {
  const auto key = [](const AuctionProfile& profile) {
    return std::tie(profile.start, profile.member, profile.order_id, profile.auction_id);
  };
  std::ranges::stable_sort(profiles, {}, key);
  profiles.erase(std::ranges::unique(profiles, {}, key).begin(), profiles.end());
}

/// Runs of one date with the same settings are parts of one day, such as its morning and afternoon.
bool parts_of_one_day(const StoredRun& a, const StoredRun& b) {
  return a.trading_date == b.trading_date && a.venue == b.venue && a.settings == b.settings;
}

AuctionHistory read_auction_history(const Database& db, const std::vector<StoredRun>& newest_first,
                                    const StoredRun& judged, Date first_day) {
  AuctionHistory history;
  for (const StoredRun& run : newest_first) {
    const bool looked_back_on =
        run.venue == judged.venue && run.trading_date >= first_day && run.trading_date < judged.trading_date;
    if (!looked_back_on && !parts_of_one_day(run, judged)) continue;
    std::ranges::move(read_profiles(db, run), std::back_inserter(history[run.trading_date]));
  }
  for (auto& [date, profiles] : history) sort_day_profiles(profiles);
  return history;
}

/// An alert that the day puts in doubt keeps its own summary, so that judging the day again can start afresh.
void apply_day_doubts(const Database& db, const StoredRun& run, const std::vector<DayDoubt>& doubts) {
  db.run(
      "UPDATE alert_rows SET summary = own_summary, confidence = 'high', own_summary = NULL WHERE run_id = "
      "?1 AND own_summary IS NOT NULL",
      {run.run_id});
  for (const DayDoubt& doubt : doubts) {
    db.run(
        "UPDATE alert_rows SET own_summary = summary, confidence = 'low', summary = substr(summary, 1, "
        "length(summary) - 1) || ?3 WHERE alert_id = ?1 AND +run_id = ?2 AND confidence = 'high'",
        {doubt.alert_id, run.run_id, summary_sentence("", doubt.cause)});
  }
}

void write_day_alerts(const Database& db, const StoredRun& run, const std::vector<Alert>& alerts) {
  RowIds ids = next_row_id(db);
  RowContext context(db, run.run_id, ids, sql::insert_at_once(db));
  FindingRows rows(context);
  for (const Alert& alert : alerts) rows.add(alert);
  rows.flush();
  context.flush();
  context.finish();
}

}  // namespace

void write_day_settings(const Database& db, std::int64_t run_id, const CloseSettings& settings) {
  sql::BulkInsert rows(db, "day_setting_rows");
  for_each_close_setting(settings, [&](std::string_view name, auto value) {
    rows.add({run_id, name, value});
  });
  rows.flush();
}

std::set<Date> refresh_day_alerts(const Database& db, const std::string& label,
                                  const std::set<Date>& changed) {
  std::vector<StoredRun> runs = visible_runs(db, label, std::nullopt);
  std::erase_if(runs, [](const StoredRun& run) { return !run.shard.is_whole_day(); });
  std::ranges::reverse(runs);

  std::set<Date> judged;
  for (auto run = runs.begin(); run != runs.end(); ++run) {
    const CloseSettings settings = read_day_settings(db, *run);
    const Date first_day = add_trading_days(run->trading_date, 1 - settings.lookback_days);
    if (changed.lower_bound(first_day) == changed.upper_bound(run->trading_date)) continue;
    judged.insert(run->trading_date);
    db.run("UPDATE run_rows SET day_alerts_from_id = ?2 WHERE run_id = ?1", {run->run_id, next_row_id(db)});
    // The newest part of a day carries the whole day's alerts.
    if (std::any_of(runs.begin(), run,
                    [&](const StoredRun& newer) { return parts_of_one_day(newer, *run); })) {
      continue;
    }
    AuctionHistory history = read_auction_history(db, runs, *run, first_day);
    const std::vector<DayDoubt> doubts = day_doubts(run->trading_date, history[run->trading_date], settings);
    for (const StoredRun& part : runs) {
      if (parts_of_one_day(part, *run)) apply_day_doubts(db, part, doubts);
    }
    write_day_alerts(db, *run, review_day(run->trading_date, run->venue, history, settings));
  }
  return judged;
}

}  // namespace tapewatch
