#pragma once

#include <string>
#include <string_view>

namespace tapewatch {

/// Whether a spreadsheet would run the text, unless an apostrophe came first.
constexpr bool starts_like_formula(std::string_view text) {
  return text.substr(0, 1).find_first_of("=+-@") == 0;
}

/// Appends the text as one cell, in quotes if it needs them.
inline void append_csv_cell(std::string& out, std::string_view text, bool with_apostrophe) {
  // A semicolon splits cells where the decimal mark is a comma, and could start a formula there.
  const bool quoted = text.find_first_of(",;\"") != std::string_view::npos;
  if (quoted) out += '"';
  if (with_apostrophe) out += '\'';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  if (quoted) out += '"';
}

}  // namespace tapewatch
