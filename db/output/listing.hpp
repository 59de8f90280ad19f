#pragma once

#include <concepts>
#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "model/names.hpp"
#include "model/price.hpp"
#include "model/time.hpp"

// Rows as a table, CSV or JSON. Whatever text they hold stays text: it cannot drive a terminal, or
// become a formula in a spreadsheet.

namespace tapewatch {

enum class ListFormat : std::uint8_t { table, csv, json };
constexpr auto names_of(ListFormat /*unused*/) { return names("table", "csv", "json"); }

/// A number or a text. Empty text is an absent value.
struct Cell {
  Cell() = default;
  template <std::integral Integer>
  Cell(Integer number) : text(std::to_string(number)), is_number(true) {}
  Cell(Price price) : text(to_string(price)), is_number(true) {}
  Cell(Timestamp time) : text(format_time(time)) {}
  Cell(Date date) : text(format_date(date)) {}
  Cell(std::string value) : text(std::move(value)) {}
  Cell(const char* value) : text(value) {}
  template <Named Enum>
  Cell(Enum value) : text(name(value)) {}
  template <typename T>
  Cell(const std::optional<T>& value) : Cell(value ? Cell(*value) : Cell()) {}

  std::string text;
  bool is_number = false;
};

using Cells = std::vector<Cell>;

struct Column {
  /// A table is for people, and leaves out what only an export needs. An export's columns never move,
  /// so one that a table needs before its long text is listed twice.
  enum class Shown : std::uint8_t { always, in_exports, in_tables };

  std::string_view name;
  Shown shown = Shown::always;
};

using Columns = std::vector<Column>;

/// Writes rows as they come. JSON is one array of objects. A table with no rows is nothing at all.
class Listing {
 public:
  /// A table's columns are as wide as its first rows need, up to this many.
  static constexpr std::size_t rows_measured = 1000;

  Listing(std::ostream& out, ListFormat format, Columns columns);

  void add(Cells row);
  /// Call once, after the last row.
  void finish();

  std::size_t size() const { return size_; }

 private:
  void write_csv_line(const Cells& row);
  void write_table_line(const Cells& row);
  void write_held_rows();

  std::ostream& out_;
  ListFormat format_;
  Columns columns_;
  std::size_t size_ = 0;
  /// The heading and rows of a table that is still being measured.
  std::vector<Cells> held_;
  std::vector<std::size_t> widths_;
  std::vector<bool> numeric_;
};

/// The row as the members of a JSON object, without the braces.
std::string json_members(const Columns& columns, const Cells& row);

}  // namespace tapewatch
