#include "replay/replay.hpp"

#include <algorithm>

#include "decoders/settings/settings_file.hpp"
#include "model/settings_identity.hpp"
#include "replay/class_filter.hpp"
#include "replay/day_router.hpp"
#include "replay/day_runner.hpp"
#include "replay/tape/spliced_day.hpp"
#include "replay/tape/tape.hpp"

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

/// Says how the run treats the record.
ReconcileMode begin_run(RunWriter& writer, const ReplayOptions& options, const Settings& settings, Date date,
                        const std::string& tape = {}) {
  const ReconcileMode use = reconcile_mode(options, settings, date);
  writer.begin_run({.trading_date = date,
                    .venue = settings.venue,
                    .label = options.label,
                    .shard = options.shard,
                    .underlyings = options.underlyings,
                    .settings_json = settings_json(settings, date),
                    .close = settings.close,
                    .adopts_record = use == ReconcileMode::adopt,
                    .tape = tape});
  return use;
}

/// What one shard passes over, another replays.
bool skips_other_classes(const ReplayOptions& options) {
  return !options.underlyings.empty() && options.shard.is_whole_day();
}

constexpr std::string_view other_underlying = "other_underlying";

/// Replays the wanted classes of each day as its events are decoded.
class StreamedDays final : public DaySink {
 public:
  StreamedDays(const ReplayOptions& options, const Settings& settings, Ledger& ledger, RunWriter& writer)
      : options_(options),
        settings_(settings),
        ledger_(ledger),
        writer_(writer),
        filter_(options.underlyings, options.shard, settings.input.link_ms) {}

  void begin_day(Date date, const std::vector<Event>& early) override {
    const ReconcileMode use = begin_run(writer_, options_, settings_, date);
    auto day = std::make_unique<TradingDay>(settings_, date, use, writer_, writer_);
    for (const Event& event : early) day->on_passed_over(event);
    day_.emplace(std::move(day), engine_thread(options_));
  }

  void on_event(Event&& event) override {
    if (filter_.keeps_everything()) return day_->on_event(std::move(event));
    const bool kept = filter_.keeps(event);
    for (Event& report : filter_.take_waiting(event.time)) day_->on_event(std::move(report));
    if (kept) return day_->on_event(std::move(event));
    if (skips_other_classes(options_)) ledger_.skip_messages(event.source, other_underlying);
    day_->on_passed_over(std::move(event));
  }

  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override {
    day_->on_quotes(quotes, origin);
  }

  RootFilter* root_filter() override { return filter_.keeps_everything() ? nullptr : &filter_; }

  void on_passed_over(Feed feed, std::uint64_t count, Timestamp time, Source last) override {
    day_->on_quotes_passed_over(feed, time);
    if (skips_other_classes(options_)) ledger_.skip_messages(last, other_underlying, count);
  }

  void end_day() override {
    for (Event& report : filter_.end_day()) day_->on_event(std::move(report));
    day_->finish();
  }

 private:
  const ReplayOptions& options_;
  const Settings& settings_;
  Ledger& ledger_;
  RunWriter& writer_;
  ClassFilter filter_;
  std::optional<DayRunner> day_;
};

std::vector<ReplayedDay> publish_days(RunWriter& writer, std::vector<Accounts> accounts,
                                      const ReplayOptions& options, const Settings& settings) {
  std::vector<ReplayedDay> days;
  for (PublishedRun& run : writer.publish(accounts, options.earlier)) {
    days.push_back({std::move(run), std::move(accounts[days.size()]), !settings.affiliates.empty()});
  }
  return days;
}

std::vector<Accounts> replay_tape(const Tape& tape, const ReplayOptions& options, const Settings& settings,
                                  Ledger& ledger, RunWriter& writer) {
  const tape::Splice splice = tape.splice(settings, options.date, ledger);
  const ClassFilter filter(options.underlyings, options.shard, settings.input.link_ms);
  std::vector<Accounts> accounts;
  for (const tape::SplicedDay& day : splice.contents.days) {
    const ReconcileMode use =
        begin_run(writer, options, settings, day.date, options.notes_tape ? tape.place() : "");
    SkipAccount others = replay_spliced_day(splice, day, filter, {settings, use, options.merge}, writer);
    std::vector<SkipAccount>& skips = accounts.emplace_back(day.accounts).skipped;
    if (!skips_other_classes(options) || others.count == 0) continue;
    others.reason = other_underlying;
    skips.push_back(std::move(others));
    std::ranges::sort(skips, {}, [](const SkipAccount& skip) { return std::tie(skip.unit, skip.reason); });
  }
  return accounts;
}

}  // namespace

std::vector<ReplayedDay> replay(const ReplayOptions& options, const Settings& settings, Ledger& ledger) {
  RunWriter writer(options.database);
  if (const std::optional<Tape> tape = Tape::open(options.merge, options.tape, settings, ledger))
    return publish_days(writer, replay_tape(*tape, options, settings, ledger, writer), options, settings);

  StreamedDays days(options, settings, ledger, writer);
  DayRouter router(settings.venue, options.date, ledger, days);
  MergeOptions merge = options.merge;
  if (engine_thread(options) == DayRunner::Thread::own) --merge.threads;
  merge_inputs(merge, settings, ledger, router);
  return publish_days(writer, router.finish(), options, settings);
}

}  // namespace tapewatch
