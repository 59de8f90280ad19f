#include "decoders/text/csv.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

/// A leading apostrophe makes a cell text, so one that is part of the text needs another.
bool needs_apostrophe(std::string_view text) {
  return !text.empty() && std::string_view("=+-@'").find(text.front()) != std::string_view::npos;
}

class CsvSplitter {
 public:
  CsvSplitter(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  /// Returns the row's length without its line end.
  std::size_t split(CsvRow& row) {
    row.cells.clear();
    if (text_.starts_with(byte_order_mark)) at_ = byte_order_mark.size();
    for (;; ++at_) {
      skip_spaces();
      std::string_view cell =
          trim_cell(at_ < text_.size() && text_[at_] == '"' ? take_quoted() : take_bare());
      if (cell.starts_with('\'') && needs_apostrophe(cell.substr(1))) cell.remove_prefix(1);
      row.cells.emplace_back(cell);
      if (at_ == text_.size() || text_[at_] != delimiter_) break;
    }
    if (at_ > max_row_bytes) {
      throw Malformed(
          fmt::format("the line is longer than the limit of {} bytes", with_commas(max_row_bytes)));
    }
    row.has_line_end = at_ < text_.size();
    return at_;
  }

 private:
  bool at_cell_end() const {
    return at_ == text_.size() || text_[at_] == delimiter_ || is_line_end(text_[at_]);
  }

  void skip_spaces() {
    while (at_ < text_.size() && text_[at_] == ' ') ++at_;
  }

  std::string_view take_bare() {
    const std::size_t start = at_;
    while (!at_cell_end()) ++at_;
    return text_.substr(start, at_ - start);
  }

  std::string_view take_quoted() {
    unquoted_.clear();
    for (++at_; at_ < text_.size() && line_ends_ < 2 * max_row_lines; ++at_) {
      if (text_[at_] == '"' && !text_.substr(++at_).starts_with('"')) {
        if (!trim_cell(take_bare()).empty())
          throw Malformed("a quoted cell does not end at its closing quote");
        return unquoted_;
      }
      if (is_line_end(text_[at_])) ++line_ends_;
      unquoted_ += text_[at_];
    }
    throw Malformed("a quoted cell has no closing quote");
  }

  std::string_view text_;
  char delimiter_;
  std::size_t at_ = 0;
  std::size_t line_ends_ = 0;
  std::string unquoted_;
};

std::optional<CsvRow> split_if_header(std::string_view line, char delimiter,
                                      std::initializer_list<std::string_view> headings) {
  CsvRow row;
  try {
    CsvSplitter(line, delimiter).split(row);
  } catch (const Malformed&) {
    return std::nullopt;
  }
  const auto present = [&](std::string_view heading) { return row.find(heading).has_value(); };
  if (!std::all_of(headings.begin(), headings.end(), present)) return std::nullopt;
  return row;
}

}  // namespace

bool CsvRow::is_blank() const {
  return std::all_of(cells.begin(), cells.end(), [](const std::string& cell) { return cell.empty(); });
}

std::optional<std::size_t> CsvRow::find(std::string_view heading) const {
  const std::string wanted = folded(heading);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (folded(cells[i]) == wanted) return i;
  }
  return std::nullopt;
}

void CsvRow::check_width(std::size_t header_cells) const {
  for (std::size_t i = header_cells; i < cells.size(); ++i) {
    if (cells[i].empty()) continue;
    throw Malformed(
        fmt::format("the row has {} cells and the header {}; a cell that holds a separator needs quotes",
                    cells.size(), header_cells));
  }
}

void read_csv_row(TextWindow& window, char delimiter, CsvRow& row) {
  try {
    window.advance(CsvSplitter(window.ahead(), delimiter).split(row));
  } catch (const Malformed&) {
    row.cells.clear();
    window.skip_line();
    throw;
  }
  window.skip_line();
}

std::optional<CsvHeader> find_csv_header(std::string_view head,
                                         std::initializer_list<std::string_view> headings) {
  for (std::uint64_t number = 1; !head.empty() && number <= CsvHeader::max_lines_above + 1; ++number) {
    const std::string_view line = first_line(head);
    for (const char delimiter : {',', ';', '\t', '|'}) {
      if (auto row = split_if_header(line, delimiter, headings)) {
        return CsvHeader{delimiter, std::move(*row), number};
      }
    }
    head.remove_prefix(line.size());
    head.remove_prefix(head.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, head.size()));
  }
  return std::nullopt;
}

void append_csv_text(std::string& out, std::string_view text) {
  // A semicolon splits cells where the decimal mark is a comma, and could start a formula there.
  const bool quoted =
      std::any_of(text.begin(), text.end(), [](char c) { return c == ',' || c == ';' || c == '"'; });
  if (quoted) out += '"';
  if (needs_apostrophe(text)) out += '\'';
  for (const char c : text) out.append(c == '"' ? 2 : 1, c);
  if (quoted) out += '"';
}

}  // namespace tapewatch::text
