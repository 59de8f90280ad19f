#include "replay/day_runner.hpp"

#include "model/overloaded.hpp"
#include "model/prefetch.hpp"

namespace tapewatch {

DayRunner::DayRunner(std::unique_ptr<TradingDay> day, Thread thread) : day_(std::move(day)) {
  if (thread == Thread::own) worker_.emplace([this](const Step& step) { take(step); });
}

void DayRunner::on_event(Event&& event) { worker_ ? worker_->add(std::move(event)) : day_->on_event(event); }

void DayRunner::on_quotes(std::span<const OptionQuote> quotes) {
  if (!worker_) return day_->on_quotes(quotes);
  const std::size_t weight = 1 + quotes.size_bytes() / sizeof(Step);
  worker_->add(std::vector(quotes.begin(), quotes.end()), weight);
}

void DayRunner::on_passed_over(Event&& event) { submit(PassedOver{std::move(event)}); }

void DayRunner::on_quotes_passed_over(Timestamp last) { submit(QuotesPassedOver{last}); }

void DayRunner::finish() {
  submit(Finish{});
  if (!worker_) return day_.reset();
  worker_->drain();
  worker_->add_alone(Dismantle{});
}

void DayRunner::take(const Step& step) {
  std::visit(Overloaded{[&](const Event& event) { day_->on_event(event); },
                        [&](const std::vector<OptionQuote>& quotes) {
                          // They are in another core's cache.
                          prefetch(quotes.data(), std::span(quotes).size_bytes());
                          day_->on_quotes(quotes);
                        },
                        [&](Finish) { day_->finish(); }, [&](Dismantle) { day_.reset(); },
                        [&](const PassedOver& passed) { day_->on_passed_over(passed.event); },
                        [&](const QuotesPassedOver& passed) {
                          day_->market().health().note_feed(Feed::opra);
                          day_->market().health().note_market_data(passed.last);
                        }},
             step);
}

}  // namespace tapewatch
