#pragma once

#include <cstdint>
#include <string_view>

#include "model/price.hpp"

// Numbers as people and spreadsheets spell them: 1.20, $1.20, 1,20, 1,200.50, (0.05), 5e-2.
// Nothing passes through floating point. The readers throw Malformed.

namespace tapewatch::text {

/// What the file says of its decimal mark. Only a number like 1,200 needs that.
enum class DecimalMark : std::uint8_t { point, comma, unknown };

Price read_price(std::string_view text, DecimalMark mark);

/// Also reads 10.0 and 1,000, and refuses 1.000, which is one or a thousand.
std::int64_t read_whole_number(std::string_view text, DecimalMark mark);

/// true, yes, on or 1, and their opposites, in any case.
bool read_boolean(std::string_view text);

}  // namespace tapewatch::text
