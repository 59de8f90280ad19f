#include "replay/day_runner.hpp"

#include "model/overloaded.hpp"

namespace tapewatch {

DayRunner::DayRunner(std::unique_ptr<TradingDay> day, Thread thread) : day_(std::move(day)) {
  if (thread == Thread::own) worker_.emplace([this](const Step& step) { take(step); });
}

void DayRunner::on_event(Event&& event) { worker_ ? worker_->add(std::move(event)) : day_->on_event(event); }

void DayRunner::on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) {
  if (!worker_) return day_->on_quotes(quotes, origin);
  const std::size_t weight = 1 + quotes.size_bytes() / sizeof(Step);
  worker_->add(Quotes{{quotes.begin(), quotes.end()}, origin}, weight);
}

void DayRunner::on_passed_over(Event&& event) { submit(PassedOver{std::move(event)}); }

void DayRunner::on_quotes_passed_over(Feed feed, Timestamp last) { submit(QuotesPassedOver{feed, last}); }

void DayRunner::finish() {
  submit(Finish{});
  if (!worker_) return day_.reset();
  worker_->drain();
  worker_->add_alone(Dismantle{});
}

void DayRunner::take(const Step& step) {
  std::visit(Overloaded{[&](const Event& event) { day_->on_event(event); },
                        [&](const Quotes& quotes) { day_->on_quotes(quotes.batch, quotes.origin); },
                        [&](Finish) { day_->finish(); }, [&](Dismantle) { day_.reset(); },
                        [&](const PassedOver& passed) { day_->on_passed_over(passed.event); },
                        [&](const QuotesPassedOver& passed) {
                          day_->market().health().note_quotes(passed.feed, passed.last);
                        }},
             step);
}

}  // namespace tapewatch
