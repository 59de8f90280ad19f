#include "surveillance/alerts/cancellations.hpp"

#include <map>
#include <set>

#include <fmt/core.h>

#include "surveillance/alerts/alert_id.hpp"

namespace tapewatch {
namespace {

std::string print_cancel_subject(Venue venue, const Instrument& instrument) {
  return fmt::format("print {} {}", static_cast<char>(venue),
                     to_string(canonical_form(instrument).instrument));
}

std::string fill_cancel_subject(const std::string& member, const std::string& order_id) {
  return "fill " + joined_subject(member, order_id);
}

Level canonical_terms(const Instrument& instrument, Price price, Quantity size) {
  return {canonical_form(instrument).convert(price), size};
}

}  // namespace

bool is_timely_trade(const Trade& print) {
  return print.action == TradeAction::trade && !cancels_a_print(print.condition) &&
         !is_late_print(print.condition) && !is_one_of(print.condition, "uv");
}

Traded traded_in(const Trade& print, Timestamp time) {
  return {time, print.venue, print.instrument, print.price, print.size, print.trade_id};
}

Traded traded_in(const Fill& fill, Venue home) {
  return {fill.time, home, fill.ticket->order.instrument, fill.price, fill.size, fill.trade_id, fill.ticket};
}

void Cancellations::add(const Event& event, const Trade& print) {
  if (print.action == TradeAction::trade && !cancels_a_print(print.condition)) return;
  const bool corrects = print.action == TradeAction::correction;
  Cancelled cancel{
      .subject = print_cancel_subject(print.venue, print.instrument),
      .feed = event.feed,
      .trade_id = corrects && !print.corrected_trade_id.empty() ? print.corrected_trade_id : print.trade_id,
      .terms = canonical_terms(print.instrument, print.price, print.size)};
  cancel.evidence = {.time = event.time,
                     .role = "cancel",
                     .detail = fmt::format("{} {} {} at {}", to_string(print.venue),
                                           corrects ? "corrected the print to" : "cancelled its print of",
                                           print.size, to_string(print.price)),
                     .source = event.source,
                     .instrument = print.instrument,
                     .venue = print.venue};
  cancels_.push_back(std::move(cancel));
}

void Cancellations::add(const FillCancelled& fill) {
  cancels_.push_back({.subject = fill_cancel_subject(fill.member, fill.order_id),
                      .feed = Feed::fix,
                      .trade_id = fill.trade_id,
                      .evidence = {.time = fill.time,
                                   .role = "cancel",
                                   .detail = fmt::format("the exchange cancelled a fill of {}'s order {}",
                                                         fill.member, fill.order_id),
                                   .source = fill.source}});
}

bool Cancellations::Cancelled::fits(const Traded& execution) const {
  if (evidence.time < execution.time) return false;
  // A corrected fill comes with the cancel of the old one, under the same trade id.
  if (!terms && evidence.time == execution.time) return false;
  if (!trade_id.empty() && !execution.trade_id.empty()) return trade_id == execution.trade_id;
  return !terms || *terms == canonical_terms(execution.instrument, execution.price, execution.size);
}

std::vector<std::optional<Evidence>> Cancellations::match(std::span<const Traded* const> executions) const {
  std::vector<std::optional<Evidence>> matches(executions.size());
  if (cancels_.empty()) return matches;

  std::map<std::string, std::vector<std::size_t>> by_subject;
  for (std::size_t i = 0; i < executions.size(); ++i) {
    const Traded& execution = *executions[i];
    by_subject[print_cancel_subject(execution.venue, execution.instrument)].push_back(i);
    if (const TicketRef& ticket = execution.ticket) {
      by_subject[fill_cancel_subject(ticket->order.member, ticket->order.id)].push_back(i);
    }
  }

  std::set<std::pair<Feed, std::size_t>> taken;
  for (const Cancelled& cancel : cancels_) {
    std::optional<std::size_t> latest;
    for (const std::size_t i : by_subject[cancel.subject]) {
      if (taken.contains({cancel.feed, i}) || !cancel.fits(*executions[i])) continue;
      if (!latest || executions[i]->time >= executions[*latest]->time) latest = i;
    }
    if (!latest) continue;
    taken.emplace(cancel.feed, *latest);
    if (!matches[*latest]) matches[*latest] = cancel.evidence;
  }
  return matches;
}

}  // namespace tapewatch
