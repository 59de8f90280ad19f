#include "surveillance/alerts/phrases.hpp"

#include <fmt/core.h>

namespace tapewatch {

std::string_view mechanism_title(Mechanism mechanism) {
  constexpr auto titles =
      names("Complex Auction", "cLEP auction", "PRIME auction", "ISO PRIME auction", "cPRIME auction");
  static_assert(titles.size() == names_of(Mechanism{}).size());
  return titles[static_cast<std::size_t>(mechanism)];
}

std::string clock_time(Timestamp time) { return format_time_of_day(eastern_time_of_day(time)); }

std::string age_phrase(Duration age) {
  using namespace std::chrono_literals;
  if (age < 1s) return format_milliseconds(std::chrono::floor<std::chrono::microseconds>(age)) + " old";
  if (age < 2min) return fmt::format("{}.{:03} s old", age / 1s, age % 1s / 1ms);
  return fmt::format("{} min old", age / 1min);
}

std::string ticket_title(const Ticket& ticket) {
  const Order& order = ticket.order;
  const std::string what = order.id.empty() ? "quote" : "order " + order.id;
  return order.member.empty() ? what : fmt::format("{}'s {}", order.member, what);
}

std::string order_terms(const Order& order) {
  return fmt::format("{} {} {} at {}", name(order.side), order.size, to_string(order.instrument),
                     order.price ? to_string(*order.price) : "the market");
}

std::string guess_doubt(UnsourcedRule rule) {
  return fmt::format("it rests on the default of rules.{}, which has no official source", name(rule));
}

std::string summary_sentence(std::string_view statement, std::string_view doubt) {
  if (doubt.empty()) return fmt::format("{}.", statement);
  return fmt::format("{}; confidence is low because {}.", statement, doubt);
}

}  // namespace tapewatch
