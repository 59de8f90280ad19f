// Any file through the whole pipeline but the store: compression, containers, framing, the decoders,
// the engine and the detectors.

#include <sys/mman.h>
#include <unistd.h>

#include "model/error.hpp"
#include "replay/input_merge.hpp"
#include "replay/trading_day.hpp"
#include "tests/fuzz/checked_sink.hpp"
#include "tests/fuzz/target.hpp"

namespace {

using namespace tapewatch;

/// Replays the date of the first event.
class FirstDay final : public FeedSink, OutcomeSink, FindingSink {
 public:
  explicit FirstDay(const Settings& settings) : settings_(settings) {}

  void on_event(Event&& event) override {
    if (enter_day(event.time)) day_->on_event(event);
  }
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override {
    if (enter_day(quotes.front().time)) day_->on_quotes(quotes, origin);
  }
  void finish() {
    if (day_) day_->finish();
  }

 private:
  bool enter_day(Timestamp time) {
    if (!day_)
      day_.emplace(settings_, eastern_date(time), ReconcileMode::adopt, static_cast<OutcomeSink&>(*this),
                   static_cast<FindingSink&>(*this));
    return eastern_date(time) == day_->market().trading_date();
  }

  void on_outcome(Outcome&& /*outcome*/) override {}
  void on_finding(Finding&& /*finding*/) override {}

  const Settings& settings_;
  std::optional<TradingDay> day_;
};

}  // namespace

static int fuzz_replay(const std::uint8_t* data, std::size_t size) {
  static const Settings settings;
  static const int file = memfd_create("input", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, data, size, 0) != static_cast<ssize_t>(size)) std::abort();

  Ledger ledger;
  FirstDay day(settings);
  try {
    merge_inputs({.inputs = {"/proc/self/fd/" + std::to_string(file)}}, settings, ledger, day);
  } catch (const Malformed&) {
    // Only a cause, with no file or place: it should have been caught where those are known.
    std::abort();
  } catch (const Error&) {
    return 0;
  }
  day.finish();
  fuzz::check_accounts(ledger);
  return 0;
}

static const tapewatch::fuzz::Target replay_target("replay", fuzz_replay);
