#include "cli/result_options.hpp"

#include <iostream>

#include <fmt/core.h>

#include "model/text.hpp"

namespace tapewatch {

void LimitOption::declare(Command& command) {
  constexpr std::int64_t most = 1'000'000'000;
  command.number(
      "--limit", rows_, 0, most,
      fmt::format("At most this many rows, or 0 for all (default: {} in a table, all in CSV and JSON)",
                  table_rows_));
}

std::optional<std::int64_t> LimitOption::value(ListFormat format) const {
  if (rows_ > 0) return rows_;
  if (rows_ == not_given && format == ListFormat::table) return table_rows_;
  return std::nullopt;
}

void tell_user(std::string_view message) {
  std::cout.flush();
  std::cerr << printable(message) << '\n';
}

}  // namespace tapewatch
