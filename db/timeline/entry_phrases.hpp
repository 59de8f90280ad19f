#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/order_flow.hpp"

namespace tapewatch {

/// "BD1's order 7", "MM1's quote" or "an unknown party".
std::string party_title(std::string_view member, std::string_view order_id);
/// "buy 10 at 1.20", with the instrument after the size if one is given.
std::string terms_phrase(Side side, Quantity size, std::string_view instrument, std::optional<Price> price);
/// `before`, `text` and `after`, or nothing if the text is empty.
std::string clause(std::string_view before, std::string_view text, std::string_view after = "");

}  // namespace tapewatch
