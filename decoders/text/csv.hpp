#pragma once

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "decoders/text/text_window.hpp"

namespace tapewatch::text {

struct CsvRow {
  /// Unquoted and trimmed.
  std::vector<std::string> cells;
  /// False if the input stops before the row's line end.
  bool has_line_end = true;

  bool is_blank() const;
  /// The cell that holds this heading, in any case and spacing.
  std::optional<std::size_t> find(std::string_view heading) const;
  /// Throws Malformed if a cell beyond the header's last is filled.
  void check_width(std::size_t header_cells) const;
};

/// Reads the next row. If it throws Malformed, it has moved on by one line.
void read_csv_row(TextWindow& window, char delimiter, CsvRow& row);

struct CsvHeader {
  static constexpr std::size_t max_lines_above = 100;

  char delimiter = ',';
  CsvRow row;
  std::uint64_t line = 0;
};

/// The first line of `head` that has all these headings, split by commas, semicolons, tabs or pipes.
std::optional<CsvHeader> find_csv_header(std::string_view head,
                                         std::initializer_list<std::string_view> headings);

/// Appends text as a cell that no spreadsheet takes for a formula. read_csv_row() undoes that.
void append_csv_text(std::string& out, std::string_view text);

}  // namespace tapewatch::text
