#include "replay/day_router.hpp"

#include <fmt/core.h>

namespace tapewatch {
namespace {

Date first_trading_date(Venue home) {
  return home == Venue::emerald ? make_date(2019, 3, 1) : make_date(2012, 12, 7);
}

}  // namespace

void DayRouter::on_event(Event&& event) {
  if (first_seen_ == never) first_seen_ = event.time;
  const bool is_gap = std::holds_alternative<Gap>(event.body);
  if (event.session != Session::regular)
    return is_gap ? void() : skip_session(event.session, event.source, 1);
  // A feed's housekeeping outside trading hours is no reason for a run.
  if ((is_gap || std::holds_alternative<Bulletin>(event.body)) && event.time >= day_end_) {
    if (std::exchange(early_date_, eastern_date(event.time)) != eastern_date(event.time)) early_ = {};
    return early_.note(event);
  }
  if (enter_day(event.time, event.source, 1)) days_.on_event(std::move(event));
}

void DayRouter::on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) {
  const OptionQuote& first = quotes.front();
  if (enter_day(first.time, {first.input, first.record}, quotes.size())) days_.on_quotes(quotes, origin);
}

void DayRouter::on_kept_quotes(const KeptQuotes& quotes) {
  if (first_seen_ == never) first_seen_ = quotes.time;
  if (quotes.session != Session::regular) return skip_session(quotes.session, quotes.source, quotes.count());
  if (enter_day(quotes.time, quotes.source, quotes.count())) days_.on_kept_quotes(quotes);
}

void DayRouter::on_passed_over(Feed feed, std::uint64_t count, Timestamp time, Source last) {
  if (enter_day(time, last, count)) days_.on_passed_over(feed, count, time, last);
}

void DayRouter::skip_session(Session session, Source source, std::uint64_t count) {
  ledger_.skip_messages(source, session == Session::test ? "test_session" : "overnight_session", count);
}

bool DayRouter::enter_day(Timestamp time, Source source, std::uint64_t count) {
  if (time >= day_start_ && time < day_end_) return true;
  const Date date = eastern_date(time);
  if (only_ && date != *only_) {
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

void DayRouter::begin_day(Date date) {
  if (!dates_.empty()) days_.end_day();
  dates_.push_back(date);
  if (const Date opened = first_trading_date(home_); date < opened) {
    ledger_.warn(
        fmt::format("the inputs are of {}, and {} opened on {}; check their times and the venue setting",
                    format_date(date), to_string(home_), format_date(opened)));
  }
  day_start_ = from_eastern(date, {});
  day_end_ = from_eastern(date + std::chrono::days(1), {});
  days_.begin_day(date, early_date_ == date ? early_.events() : std::vector<Event>());
}

std::vector<Accounts> DayRouter::finish() {
  if (dates_.empty() && only_) begin_day(*only_);
  if (dates_.empty()) begin_day(first_seen_ != never ? eastern_date(first_seen_) : ledger_.first_date());
  days_.end_day();

  // What was read on a date without a run, such as an overnight session, counts with the next run.
  std::vector<Accounts> accounts;
  for (std::size_t i = 0; i < dates_.size(); ++i) {
    const Date first = i == 0 ? Date::min() : dates_[i - 1] + std::chrono::days(1);
    const Date last = i + 1 == dates_.size() ? Date::max() : dates_[i];
    accounts.push_back(ledger_.accounts(only_.value_or(first), only_.value_or(last)));
  }
  return accounts;
}

}  // namespace tapewatch
