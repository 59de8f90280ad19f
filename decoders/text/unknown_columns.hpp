#pragma once

#include <bitset>
#include <set>
#include <string>
#include <vector>

#include "decoders/text/row.hpp"

namespace tapewatch::text {

/// Notices an event file's column that is not read, though it may hold what a field is missing.
class UnknownColumns {
 public:
  void note_row(const Row& row);
  /// For a heading that is no column's, and has a cell that is filled.
  void note_heading(std::string_view heading);

  std::vector<std::string> warnings() const;

 private:
  static constexpr std::size_t max_headings = 100;

  std::vector<std::string_view> fields_like(const std::string& heading) const;

  std::set<std::string, std::less<>> headings_;
  std::bitset<column_count> filled_;
  /// Those that some row would nearly always have, by its type.
  std::bitset<column_count> expected_;
};

}  // namespace tapewatch::text
