#include "decoders/text/csv_events.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "decoders/text/layouts.hpp"
#include "decoders/text/row.hpp"
#include "decoders/text/words.hpp"
#include "model/error.hpp"

namespace tapewatch::text {
namespace {

bool has_columns(const CsvHeader& header, Column first, Column second) {
  if (header.headings.size() < 2 || std::ranges::none_of(header.keys, [&](const std::string& key) {
        return find_column(key) == second || find_column_by_other_name(key) == second;
      }))
    return false;
  const std::vector<std::optional<Column>> columns = find_columns(header.headings);
  return std::ranges::count(columns, first) > 0 && std::ranges::count(columns, second) > 0;
}

std::optional<CsvHeader> find_header_with(std::string_view head, Column first, Column second) {
  return find_csv_header(
      head, [&](const CsvHeader& header) { return has_columns(header, first, second); },
      CsvHeader::max_lines_above_events);
}

class CsvEventReader {
 public:
  CsvEventReader(TextWindow& window, const CsvHeader& header, Intake& intake)
      : window_(window), intake_(intake), delimiter_(header.delimiter) {
    adopt_header(header);
    while (window_.line() <= header.line && !window_.ahead().empty()) {
      if (window_.line() < header.line) pass_line_above_header(first_line(window_.ahead()));
      window_.skip_line();
    }
  }

  void read_all() {
    while (!window_.ahead().empty()) {
      const std::uint64_t line = window_.line();
      row_.cells.clear();
      try {
        read_row(line);
      } catch (const Malformed& fault) {
        // Files joined end to end repeat their headers, and may change their columns.
        if (const CsvHeader header = CsvHeader::of(row_, delimiter_, line);
            has_columns(header, Column::time, Column::type)) {
          adopt_header(header);
        } else {
          intake_.malformed_row(line, fault.what());
        }
      }
    }
  }

 private:
  /// Sorting a file can move its header below its rows, which must not pass for titles.
  void pass_line_above_header(std::string_view line) {
    if (trim_cell(line).empty()) return;
    const std::vector<std::string_view> cells = split_at(line, {&delimiter_, 1});
    const auto type = static_cast<std::size_t>(std::ranges::find(columns_, Column::type) - columns_.begin());
    const bool is_row = !line.starts_with('#') && cells.size() > std::max<std::size_t>(type, 2) &&
                        std::ranges::count(type_names, folded(cells[type]), folded) > 0;
    is_row ? intake_.malformed_row(window_.line(), "the row is above the header")
           : intake_.skip(window_.line(), "title_or_comment");
  }

  void adopt_header(const CsvHeader& header) {
    columns_ = find_columns(header.headings);
    unknown_headings_ = header.headings;
    for (const std::optional<Column> column : columns_) {
      if (column && std::ranges::count(columns_, column) > 1) {
        throw Error(fmt::format("{}: the header has two columns called {}", intake_.place(header.line),
                                name(*column)));
      }
    }
    rows_are_full_.reset();
  }

  /// Where `time` is not the first column, a row may start with #, as in an id.
  bool at_comment() {
    if (!window_.ahead().starts_with('#')) return false;
    const std::string_view line = first_line(window_.ahead());
    if (columns_.front() != Column::time) return line.find(delimiter_) == std::string_view::npos;
    // A spreadsheet's errors, such as #VALUE!, stand where a time was lost.
    return !line.starts_with("###") && !line.starts_with("#N/A") &&
           line.find(std::string{'!', delimiter_}) == std::string_view::npos;
  }

  void read_row(std::uint64_t line) {
    if (at_comment()) {
      window_.skip_line();
      return intake_.skip(line, "title_or_comment");
    }
    read_csv_row(window_, delimiter_, row_);
    if (row_.is_blank()) return;
    check_length();
    packed_.clear();
    for (std::size_t i = 0; i < std::min(row_.cells.size(), columns_.size()); ++i) {
      const std::string_view cell = row_.cells[i];
      if (cell.empty()) continue;
      if (!columns_[i]) {
        if (!unknown_headings_[i].empty())
          intake_.note_unknown_column(std::exchange(unknown_headings_[i], {}));
        continue;
      }
      if (is_utf8(cell)) {
        pack_cell(packed_, *columns_[i], cell);
      } else {
        pack_cell(packed_, *columns_[i], trim_cell(intake_.from_code_page(line, cell)));
      }
    }
    intake_.queue_row(line, packed_);
  }

  /// People who type rows leave off the empty cells at the end. A program does not.
  void check_length() {
    row_.check_width(columns_.size());
    const bool full = row_.cells.size() >= columns_.size();
    if (!full && !row_.has_line_end && rows_are_full_.value_or(false)) {
      throw Malformed(fmt::format("the file is cut off: its last row has {} of {} cells", row_.cells.size(),
                                  columns_.size()));
    }
    rows_are_full_ = full && rows_are_full_.value_or(true);
  }

  TextWindow& window_;
  Intake& intake_;
  char delimiter_;
  std::vector<std::optional<Column>> columns_;
  /// Each is emptied once the intake has been told of it.
  std::vector<std::string> unknown_headings_;
  std::optional<bool> rows_are_full_;
  CsvRow row_;
  std::string packed_;
};

}  // namespace

std::optional<CsvHeader> find_event_header(std::string_view head) {
  return find_header_with(head, Column::time, Column::type);
}

std::optional<std::string_view> find_missing_heading(std::string_view head) {
  if (find_csv_header(head, {"instrument", "type"})) return "time";
  if (find_csv_header(head, {"instrument", "time"})) return "type";
  return std::nullopt;
}

void read_csv_events(TextWindow& window, const CsvHeader& header, Intake& intake) {
  CsvEventReader(window, header, intake).read_all();
}

}  // namespace tapewatch::text
