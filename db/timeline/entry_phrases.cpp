#include "db/timeline/entry_phrases.hpp"

#include <fmt/core.h>

namespace tapewatch {

std::string party_title(std::string_view member, std::string_view order_id) {
  if (member.empty() && order_id.empty()) return "an unknown party";
  return clause("", member, "'s ") + (order_id.empty() ? "quote" : clause("order ", order_id));
}

std::string terms_phrase(Side side, Quantity size, std::string_view instrument, std::optional<Price> price) {
  return fmt::format("{} {}{} at {}", name(side), size, clause(" of ", instrument),
                     price ? to_string(*price) : "the market");
}

std::string clause(std::string_view before, std::string_view text, std::string_view after) {
  return text.empty() ? "" : fmt::format("{}{}{}", before, text, after);
}

}  // namespace tapewatch
