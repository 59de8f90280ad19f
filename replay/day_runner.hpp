#pragma once

#include <optional>
#include <variant>

#include "model/batch_worker.hpp"
#include "replay/trading_day.hpp"

namespace tapewatch {

/// Feeds a TradingDay, at once or on a thread of its own. It takes the same steps in the same order
/// either way.
class DayRunner {
 public:
  enum class Thread : std::uint8_t { callers, own };

  DayRunner(std::unique_ptr<TradingDay> day, Thread thread);

  void on_event(Event&& event);
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin);
  void on_passed_over(Event&& event);
  void on_quotes_passed_over(Feed feed, Timestamp last);
  /// Returns once the day has finished, and its sinks are free for another. Call last.
  void finish();

 private:
  struct Quotes {
    std::vector<OptionQuote> batch;
    QuoteOrigin origin;
  };
  struct PassedOver {
    Event event;
  };
  struct QuotesPassedOver {
    Feed feed;
    Timestamp last;
  };
  struct Finish {};
  /// Freeing a day takes long enough to be worth doing while its rows are published.
  struct Dismantle {};
  using Step = std::variant<Event, Quotes, PassedOver, QuotesPassedOver, Finish, Dismantle>;

  void submit(Step&& step) { worker_ ? worker_->add(std::move(step)) : take(step); }
  void take(const Step& step);

  std::unique_ptr<TradingDay> day_;
  std::optional<BatchWorker<Step>> worker_;
};

}  // namespace tapewatch
