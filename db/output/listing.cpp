#include "db/output/listing.hpp"

#include <algorithm>
#include <cassert>
#include <ostream>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "model/csv_cell.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

bool is_negative_number(std::string_view text) {
  return text.size() > 1 && text[0] == '-' &&
         text.find_first_not_of("0123456789.", 1) == std::string_view::npos;
}

std::string csv_field(const Cell& cell) {
  const std::string text = printable(cell.text);
  std::string field;
  append_csv_cell(field, text, starts_like_formula(trim(text)) && !is_negative_number(text));
  return field;
}

/// In ASCII, so that no control character or direction override is written raw.
std::string json_value(const Cell& cell) {
  if (cell.text.empty()) return "null";
  if (cell.is_number) return cell.text;
  return nlohmann::json(cell.text).dump(-1, ' ', true, nlohmann::json::error_handler_t::replace);
}

std::size_t character_count(std::string_view utf8) {
  return static_cast<std::size_t>(
      std::ranges::count_if(utf8, [](char byte) { return (byte & 0xc0) != 0x80; }));
}

}  // namespace

Listing::Listing(std::ostream& out, ListFormat format, Columns columns)
    : out_(out),
      format_(format),
      columns_(std::move(columns)),
      widths_(columns_.size()),
      numeric_(columns_.size()) {
  Cells heading;
  for (const Column& column : columns_) heading.emplace_back(std::string(column.name));
  if (format_ == ListFormat::csv) write_csv_line(heading);
  if (format_ != ListFormat::table) return;
  for (Cell& cell : heading) cell.text = to_upper(cell.text);
  held_.push_back(std::move(heading));
}

void Listing::add(Cells row) {
  assert(row.size() == columns_.size());
  ++size_;
  if (format_ == ListFormat::json) {
    out_ << (size_ == 1 ? "[\n{" : ",\n{") << json_members(columns_, row) << '}';
  } else if (format_ == ListFormat::csv) {
    write_csv_line(row);
  } else {
    for (Cell& cell : row) cell.text = cell.text.empty() ? "-" : printable(cell.text);
    held_.push_back(std::move(row));
    if (size_ >= rows_measured) write_held_rows();
  }
}

void Listing::finish() {
  if (format_ == ListFormat::json) out_ << (size_ == 0 ? "[]\n" : "\n]\n");
  if (format_ == ListFormat::table && size_ > 0) write_held_rows();
  out_.flush();
}

void Listing::write_csv_line(const Cells& row) {
  std::string line;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (columns_[i].shown != Column::Shown::in_tables) line.append(csv_field(row[i])).push_back(',');
  }
  line.back() = '\n';
  out_ << line;
}

void Listing::write_held_rows() {
  constexpr std::size_t widest_column = 60;
  for (const Cells& row : held_) {
    for (std::size_t i = 0; i < row.size() && size_ <= rows_measured; ++i) {
      widths_[i] = std::max(widths_[i], std::min(character_count(row[i].text), widest_column));
      numeric_[i] = numeric_[i] || row[i].is_number;
    }
  }
  for (const Cells& row : held_) write_table_line(row);
  held_.clear();
}

void Listing::write_table_line(const Cells& row) {
  std::string line;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (columns_[i].shown == Column::Shown::in_exports) continue;
    const std::string& text = row[i].text;
    const std::string padding(widths_[i] - std::min(widths_[i], character_count(text)), ' ');
    line.append(numeric_[i] ? padding + text : text + padding).append("  ");
  }
  line.erase(line.find_last_not_of(' ') + 1);
  out_ << line << '\n';
}

std::string json_members(const Columns& columns, const Cells& row) {
  std::string members;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (columns[i].shown == Column::Shown::in_tables) continue;
    members += fmt::format("{}\"{}\": {}", members.empty() ? "" : ", ", columns[i].name, json_value(row[i]));
  }
  return members;
}

}  // namespace tapewatch
