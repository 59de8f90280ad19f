#pragma once

#include <deque>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "decoders/text/numbers.hpp"
#include "decoders/text/text_window.hpp"

namespace tapewatch::text {

struct CsvRow {
  /// Unquoted and trimmed. They lie in the window, and last until it next reads ahead.
  std::vector<std::string_view> cells;
  /// False if the input stops before the row's line end.
  bool has_line_end = true;
  /// Holds the few cells that differ from their text, by a doubled quote.
  std::deque<std::string> rewritten;

  bool is_blank() const;
  /// Throws Malformed if a cell beyond the header's last is filled.
  void check_width(std::size_t header_cells) const;
};

/// Reads the next row. If it throws Malformed, it has moved on by one line.
void read_csv_row(TextWindow& window, char delimiter, CsvRow& row);

struct CsvHeader {
  static constexpr std::size_t max_lines_above = 100;
  static constexpr std::size_t max_lines_above_events = 10'000;

  char delimiter = ',';
  /// As folded() gives them.
  std::vector<std::string> keys;
  std::vector<std::string> headings;
  std::uint64_t line = 0;

  static CsvHeader of(const CsvRow& row, char delimiter, std::uint64_t line);

  /// The cell that holds this heading, in any case and spacing.
  std::optional<std::size_t> find(std::string_view heading) const;
  bool has(std::initializer_list<std::string_view> wanted) const;
  DecimalMark decimal_mark() const;
};

/// The first line of `head` that passes the test, split by commas, semicolons, tabs or pipes.
std::optional<CsvHeader> find_csv_header(std::string_view head,
                                         const std::function<bool(const CsvHeader&)>& test,
                                         std::size_t max_lines_above = CsvHeader::max_lines_above);
/// The first that has all these headings.
std::optional<CsvHeader> find_csv_header(std::string_view head,
                                         std::initializer_list<std::string_view> headings);

/// Appends text as a cell that no spreadsheet takes for a formula. read_csv_row() undoes that.
void append_csv_text(std::string& out, std::string_view text);

}  // namespace tapewatch::text
