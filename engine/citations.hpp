#pragma once

#include <string_view>

namespace tapewatch {

// What stands in place of a rule for an outcome that follows from a member's request, or from the record.
inline constexpr std::string_view order_entry_rule = "order entry";
inline constexpr std::string_view record_rule = "record";

/// Whether it names a rule of the exchange, and so may be written after the word "Rule".
constexpr bool is_citation(std::string_view rule) {
  return !rule.empty() && rule != order_entry_rule && rule != record_rule;
}

/// The rule under which an order rests at its collar.
inline constexpr std::string_view posted_at_collar_rule = "518.05(f)(5)";

}  // namespace tapewatch
