#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace tapewatch {

/// Without the white space and NUL padding at either end.
std::string_view trim(std::string_view text);

std::string to_upper(std::string_view text);
std::string to_lower(std::string_view text);

/// The whole text as a decimal integer with an optional minus sign.
std::optional<std::int64_t> parse_integer(std::string_view text);

/// The length of the well-formed UTF-8 character that starts the text, or 0.
std::size_t utf8_character_length(std::string_view text);

/// Safe for a terminal: controls, direction overrides and invalid UTF-8 become \xNN.
std::string printable(std::string_view text);

/// An input's text inside an error message: printable, in quotes, and cut short if long.
std::string in_quotes(std::string_view text);

/// 1234567 as "1,234,567".
std::string with_commas(std::uint64_t number);

/// "1 gap", "1,200 gaps".
std::string counted(std::uint64_t number, std::string_view noun);

}  // namespace tapewatch
