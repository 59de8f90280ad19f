#include "replay/replay.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "decoders/settings/settings_file.hpp"
#include "model/settings_identity.hpp"
#include "replay/class_filter.hpp"
#include "replay/day_runner.hpp"

namespace tapewatch {
namespace {

/// The first thread decodes and the second decompresses or digests, so the engine gets the third.
DayRunner::Thread engine_thread(const ReplayOptions& options) {
  return options.merge.threads >= 3 ? DayRunner::Thread::own : DayRunner::Thread::callers;
}

/// The record is of the day under its real rules: those of main's newest run, or without one the defaults. A
/// what-if run under any others cannot adopt it.
ReconcileMode reconcile_mode(const ReplayOptions& options, const Settings& settings, Date date) {
  if (options.label == main_label) return ReconcileMode::adopt;
  Settings defaults;
  defaults.venue = settings.venue;
  std::string real = settings_json(defaults, date);
  for (const StoredRun& run :
       visible_runs_at(options.main_database.empty() ? options.database : options.main_database)) {
    if (run.label == main_label && run.trading_date == date && run.venue == settings.venue)
      real = run.settings;
  }
  const auto rules_of = [&](const std::string& json) { return rules_identity(json, settings.venue, date); };
  return rules_of(real) == rules_of(settings_json(settings, date)) ? ReconcileMode::adopt
                                                                   : ReconcileMode::what_if;
}

Date first_trading_date(Venue home) {
  return home == Venue::emerald ? make_date(2019, 3, 1) : make_date(2012, 12, 7);
}

/// Sends each event to the run of its date, and begins a run when a new date begins.
class DayRouter final : public FeedSink {
 public:
  DayRouter(const ReplayOptions& options, const Settings& settings, Ledger& ledger, RunWriter& writer)
      : options_(options),
        settings_(settings),
        ledger_(ledger),
        writer_(writer),
        filter_(options.underlyings, options.shard, settings.input.link_ms) {}

  void on_event(Event&& event) override {
    if (first_seen_ == never) first_seen_ = event.time;
    if (event.session != Session::regular) {
      if (std::holds_alternative<Gap>(event.body)) return;
      return ledger_.skip_messages(event.source,
                                   event.session == Session::test ? "test_session" : "overnight_session");
    }
    // A feed's housekeeping outside trading hours is no reason for a run.
    const bool housekeeping =
        std::holds_alternative<Bulletin>(event.body) || std::holds_alternative<Gap>(event.body);
    if (housekeeping && event.time >= day_end_) return hold_for_next_day(event);
    if (!enter_day(event.time, event.source, 1)) return;
    if (filter_.keeps_everything()) return day_->on_event(std::move(event));
    const bool kept = filter_.keeps(event);
    for (Event& report : filter_.take_waiting(event.time)) day_->on_event(std::move(report));
    if (kept) return day_->on_event(std::move(event));
    count_passed_over(1, event.source);
    day_->on_passed_over(std::move(event));
  }

  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override {
    const OptionQuote& first = quotes.front();
    if (enter_day(first.time, {first.input, first.record}, quotes.size())) day_->on_quotes(quotes, origin);
  }

  RootFilter* root_filter() override { return filter_.keeps_everything() ? nullptr : &filter_; }

  void on_passed_over(Feed feed, std::uint64_t count, Timestamp time, Source last) override {
    if (!enter_day(time, last, count)) return;
    day_->on_quotes_passed_over(feed, time);
    count_passed_over(count, last);
  }

  /// Returns the dates of the runs, of which there is at least one.
  std::vector<Date> finish() {
    if (!day_ && options_.date) begin_day(*options_.date);
    if (!day_) begin_day(first_seen_ != never ? eastern_date(first_seen_) : ledger_.first_date());
    finish_day();
    return dates_;
  }

 private:
  /// False, having counted them as skipped, for messages of a date that is not wanted or has ended.
  bool enter_day(Timestamp time, Source source, std::uint64_t count) {
    if (time >= day_start_ && time < day_end_) return true;
    const Date date = eastern_date(time);
    if (options_.date && date != *options_.date) {
      ledger_.note_date(source.input, date);
      ledger_.skip_messages(source, "other_date", count);
      return false;
    }
    if (time >= day_end_) {
      begin_day(date);
      return true;
    }
    ledger_.skip_messages(source, "date_already_replayed", count);
    ledger_.damage(source, "it belongs to " + format_date(date) + ", but comes after a later date has begun");
    return false;
  }

  void finish_day() {
    for (Event& report : filter_.end_day()) day_->on_event(std::move(report));
    day_->finish();
  }

  void begin_day(Date date) {
    if (day_) finish_day();
    dates_.push_back(date);
    if (const Date opened = first_trading_date(settings_.venue); date < opened) {
      ledger_.warn(
          fmt::format("the inputs are of {}, and {} opened on {}; check their times and the venue setting",
                      format_date(date), to_string(settings_.venue), format_date(opened)));
    }
    day_start_ = from_eastern(date, {});
    day_end_ = from_eastern(date + std::chrono::days(1), {});
    const ReconcileMode use = reconcile_mode(options_, settings_, date);
    writer_.begin_run({.trading_date = date,
                       .venue = settings_.venue,
                       .label = options_.label,
                       .shard = options_.shard,
                       .underlyings = options_.underlyings,
                       .settings_json = settings_json(settings_, date),
                       .close = settings_.close,
                       .adopts_record = use == ReconcileMode::adopt});
    auto day = std::make_unique<TradingDay>(settings_, date, use, writer_, writer_);
    if (early_date_ == date) day->market().health() = early_health_;
    day_.emplace(std::move(day), engine_thread(options_));
  }

  void hold_for_next_day(const Event& event) {
    if (std::exchange(early_date_, eastern_date(event.time)) != eastern_date(event.time)) early_health_ = {};
    early_health_.note(event);
  }

  void count_passed_over(std::uint64_t count, Source source) {
    // What one shard passes over, another replays.
    if (!options_.underlyings.empty() && options_.shard.is_whole_day()) {
      ledger_.skip_messages(source, "other_underlying", count);
    }
  }

  const ReplayOptions& options_;
  const Settings& settings_;
  Ledger& ledger_;
  RunWriter& writer_;
  ClassFilter filter_;

  std::optional<DayRunner> day_;
  Timestamp day_start_;
  Timestamp day_end_;
  std::vector<Date> dates_;
  Timestamp first_seen_ = never;
  /// What housekeeping has shown of a date whose run has not begun.
  Date early_date_;
  FeedHealth early_health_;
};

}  // namespace

std::vector<ReplayedDay> replay(const ReplayOptions& options, const Settings& settings, Ledger& ledger) {
  RunWriter writer(options.database);
  DayRouter router(options, settings, ledger, writer);
  MergeOptions merge = options.merge;
  if (engine_thread(options) == DayRunner::Thread::own) --merge.threads;
  merge_inputs(merge, settings, ledger, router);
  const std::vector<Date> dates = router.finish();

  // What was read on a date without a run, such as an overnight session, counts with the next run.
  std::vector<Accounts> accounts;
  for (std::size_t i = 0; i < dates.size(); ++i) {
    const Date first = i == 0 ? Date::min() : dates[i - 1] + std::chrono::days(1);
    const Date last = i + 1 == dates.size() ? Date::max() : dates[i];
    accounts.push_back(ledger.accounts(options.date.value_or(first), options.date.value_or(last)));
  }
  std::vector<ReplayedDay> days;
  for (PublishedRun& run : writer.publish(accounts, options.earlier)) {
    days.push_back({std::move(run), std::move(accounts[days.size()]), !settings.affiliates.empty()});
  }
  return days;
}

}  // namespace tapewatch
