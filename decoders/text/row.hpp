#pragma once

#include <array>
#include <bitset>
#include <string>
#include <string_view>

#include "decoders/text/columns.hpp"

namespace tapewatch::text {

/// Appends a cell to a packed row: the one form in which CSV and JSON rows wait to be decoded.
void pack_cell(std::string& packed, Column column, std::string_view text);

/// The cells of a packed row, which must outlive it. An absent cell is empty.
class Row {
 public:
  explicit Row(std::string_view packed);

  std::string_view operator[](Column column) const { return cells_[static_cast<std::size_t>(column)]; }

  const std::bitset<column_count>& filled() const { return filled_; }

 private:
  std::array<std::string_view, column_count> cells_;
  std::bitset<column_count> filled_;
};

/// Throws Malformed, naming the column.
[[noreturn]] void refuse_cell(Column column, std::string_view cause);

}  // namespace tapewatch::text
