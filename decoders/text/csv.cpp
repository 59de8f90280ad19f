#include "decoders/text/csv.hpp"

#include <algorithm>
#include <bit>

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "model/csv_cell.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace tapewatch::text {
namespace {

/// A leading apostrophe makes a cell text, so one that is part of the text needs another.
bool needs_apostrophe(std::string_view text) { return starts_like_formula(text) || text.starts_with('\''); }

constexpr std::size_t stretch_bytes = 64;

/// Whether a cell can start or end with it and need no trimming or unquoting. Spaces and both kinds of quote
/// come before '(' in ASCII.
constexpr bool is_plain_byte(char c) { return c >= '(' && c < '\x7f'; }

/// A bit for each of `stretch_bytes` bytes.
struct Marks {
  std::uint64_t cell_ends = 0;
  std::uint64_t plain = 0;
};

Marks mark_stretch(const char* bytes, char delimiter) {
  Marks marks;
#if defined(__SSE2__)
#pragma GCC unroll 4
  for (std::size_t at = 0; at < stretch_bytes; at += sizeof(__m128i)) {
    const __m128i some = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + at));
    const auto is = [&](char c) { return _mm_cmpeq_epi8(some, _mm_set1_epi8(c)); };
    const auto bits = [&](__m128i found) {
      return static_cast<std::uint64_t>(_mm_movemask_epi8(found)) << at;
    };
    marks.cell_ends |= bits(_mm_or_si128(is(delimiter), _mm_or_si128(is('\n'), is('\r'))));
    marks.plain |= bits(_mm_andnot_si128(is('\x7f'), _mm_cmpgt_epi8(some, _mm_set1_epi8('(' - 1))));
  }
#else
  for (std::size_t at = 0; at < stretch_bytes; ++at) {
    marks.cell_ends |= static_cast<std::uint64_t>(bytes[at] == delimiter || is_line_end(bytes[at])) << at;
    marks.plain |= static_cast<std::uint64_t>(is_plain_byte(bytes[at])) << at;
  }
#endif
  return marks;
}

class CsvSplitter {
 public:
  CsvSplitter(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  /// Returns the row's length without its line end.
  std::size_t split(CsvRow& row) {
    row.cells.clear();
    if (!row.rewritten.empty()) row.rewritten.clear();
    if (text_.starts_with(byte_order_mark)) at_ = byte_order_mark.size();
    for (; !take_plain_cells(row); ++at_) {
      skip_spaces();
      std::string_view cell = at_ < text_.size() && text_[at_] == '"' ? take_quoted(row) : take_bare();
      if (!is_trimmed(cell)) cell = trim_cell(cell);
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

  bool is_one_line() const { return line_ends_ == 0; }

 private:
  bool at_cell_end() const {
    return at_ == text_.size() || text_[at_] == delimiter_ || is_line_end(text_[at_]);
  }

  void skip_spaces() {
    while (at_ < text_.size() && text_[at_] == ' ') ++at_;
  }

  /// Takes the cells that need no trimming or unquoting, which are nearly all. True if they end the row.
  bool take_plain_cells(CsvRow& row) {
    const char* const text = text_.data();
    const char delimiter = delimiter_;
    std::size_t start = at_;
    bool is_all_plain = true;
    for (std::size_t stretch = at_; stretch + stretch_bytes <= text_.size(); stretch += stretch_bytes) {
      const Marks marks = mark_stretch(text + stretch, delimiter);
      is_all_plain = is_all_plain && ~(marks.plain | marks.cell_ends) == 0;
      for (std::uint64_t ends = marks.cell_ends; ends != 0; ends &= ends - 1) {
        const std::size_t end = stretch + static_cast<std::size_t>(std::countr_zero(ends));
        if (!is_all_plain && end > start && !(is_plain_byte(text[start]) && is_plain_byte(text[end - 1]))) {
          at_ = start;
          return false;
        }
        row.cells.emplace_back(text + start, end - start);
        if (text[end] != delimiter) {
          at_ = end;
          return true;
        }
        start = end + 1;
      }
    }
    at_ = start;
    return false;
  }

  std::string_view take_bare() {
    const std::size_t start = at_;
    while (!at_cell_end()) ++at_;
    return text_.substr(start, at_ - start);
  }

  std::string_view take_quoted(CsvRow& row) {
    const std::size_t start = ++at_;
    bool has_doubled_quote = false;
    for (; at_ < text_.size() && line_ends_ < 2 * max_row_lines; ++at_) {
      if (is_line_end(text_[at_])) ++line_ends_;
      if (text_[at_] != '"') continue;
      if (text_.substr(++at_).starts_with('"')) {
        has_doubled_quote = true;
        continue;
      }
      const std::string_view cell = text_.substr(start, at_ - 1 - start);
      if (!trim_cell(take_bare()).empty()) throw Malformed("a quoted cell does not end at its closing quote");
      return has_doubled_quote
                 ? row.rewritten.emplace_back(absl::StrReplaceAll(std::string(cell), {{"\"\"", "\""}}))
                 : cell;
    }
    throw Malformed("a quoted cell has no closing quote");
  }

  std::string_view text_;
  char delimiter_;
  std::size_t at_ = 0;
  std::size_t line_ends_ = 0;
};

}  // namespace

bool CsvRow::is_blank() const {
  return std::all_of(cells.begin(), cells.end(), [](std::string_view cell) { return cell.empty(); });
}

CsvHeader CsvHeader::of(const CsvRow& row, char delimiter, std::uint64_t line) {
  CsvHeader header{.delimiter = delimiter, .headings = {row.cells.begin(), row.cells.end()}, .line = line};
  header.keys.reserve(row.cells.size());
  for (const std::string_view cell : row.cells) header.keys.push_back(folded(cell));
  return header;
}

std::optional<std::size_t> CsvHeader::find(std::string_view heading) const {
  const auto found = std::ranges::find(keys, folded(heading));
  return found == keys.end() ? std::nullopt : std::optional(static_cast<std::size_t>(found - keys.begin()));
}

bool CsvHeader::has(std::initializer_list<std::string_view> wanted) const {
  return std::ranges::all_of(wanted, [&](std::string_view heading) { return find(heading).has_value(); });
}

DecimalMark CsvHeader::decimal_mark() const {
  return delimiter == ',' ? DecimalMark::point : delimiter == ';' ? DecimalMark::comma : DecimalMark::unknown;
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
  const std::string_view text = window.ahead();
  try {
    CsvSplitter splitter(text, delimiter);
    const std::size_t length = splitter.split(row);
    const std::size_t whole = length + line_end_length(text.substr(length));
    splitter.is_one_line() && length > 0 && whole > length ? window.advance_one_line(whole)
                                                           : window.advance(whole);
  } catch (const Malformed&) {
    row.cells.clear();
    window.skip_line();
    throw;
  }
}

std::optional<CsvHeader> find_csv_header(std::string_view head,
                                         const std::function<bool(const CsvHeader&)>& test,
                                         std::size_t max_lines_above) {
  CsvRow row;
  for (std::uint64_t number = 1; !head.empty() && number <= max_lines_above + 1; ++number) {
    const std::string_view line = first_line(head);
    // A log need not be searched to the end.
    if (number > CsvHeader::max_lines_above && line.find("8=FIX") != std::string_view::npos) break;
    for (const char delimiter : {',', ';', '\t', '|'}) {
      if (line.find(delimiter) == std::string_view::npos) continue;
      try {
        CsvSplitter(line, delimiter).split(row);
      } catch (const Malformed&) {
        continue;
      }
      if (CsvHeader header = CsvHeader::of(row, delimiter, number); test(header)) return header;
    }
    head.remove_prefix(line.size() + line_end_length(head.substr(line.size())));
  }
  return std::nullopt;
}

std::optional<CsvHeader> find_csv_header(std::string_view head,
                                         std::initializer_list<std::string_view> headings) {
  return find_csv_header(head, [&](const CsvHeader& header) { return header.has(headings); });
}

void append_csv_text(std::string& out, std::string_view text) {
  append_csv_cell(out, text, needs_apostrophe(text));
}

}  // namespace tapewatch::text
