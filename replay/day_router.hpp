#pragma once

#include "decoders/feed_sink.hpp"
#include "decoders/ledger.hpp"
#include "model/venue.hpp"
#include "replay/witnesses.hpp"

namespace tapewatch {

/// Takes the regular sessions of one or more dates, one after another.
class DaySink : public FeedSink {
 public:
  /// `early` stand for the housekeeping that came before anything else of the date.
  virtual void begin_day(Date date, const std::vector<Event>& early) = 0;
  virtual void end_day() = 0;
};

/// Sends each event to the run of its date, and begins a run when a new date begins. What is in no run is
/// counted as skipped.
class DayRouter final : public FeedSink {
 public:
  /// With `only`, no other date has a run.
  DayRouter(Venue home, std::optional<Date> only, Ledger& ledger, DaySink& days)
      : home_(home), only_(only), ledger_(ledger), days_(days) {}

  void on_event(Event&& event) override;
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override;
  void on_kept_quotes(const KeptQuotes& quotes) override;
  RootFilter* root_filter() override { return days_.root_filter(); }
  void on_passed_over(Feed feed, std::uint64_t count, Timestamp time, Source last) override;

  /// Returns the accounts of each run, of which there is at least one.
  std::vector<Accounts> finish();

 private:
  /// False, having counted them as skipped, for messages of a date that is not wanted or has ended.
  bool enter_day(Timestamp time, Source source, std::uint64_t count);
  void begin_day(Date date);
  void skip_session(Session session, Source source, std::uint64_t count);

  Venue home_;
  std::optional<Date> only_;
  Ledger& ledger_;
  DaySink& days_;

  Timestamp day_start_;
  Timestamp day_end_;
  std::vector<Date> dates_;
  Timestamp first_seen_ = never;
  /// What housekeeping has shown of a date whose run has not begun.
  Date early_date_;
  Witnesses early_;
};

}  // namespace tapewatch
