#include "decoders/text/columns.hpp"

#include <string>
#include <unordered_map>

#include "decoders/text/encoding.hpp"

namespace tapewatch::text {

std::optional<Column> find_column(std::string_view heading) {
  static const auto by_folded_name = [] {
    std::unordered_map<std::string, Column> columns;
    for (std::size_t i = 0; i < column_count; ++i) {
      const auto column = static_cast<Column>(i);
      if (column != Column::file && column != Column::record) columns.emplace(folded(name(column)), column);
    }
    return columns;
  }();
  // Exports add a column of their own called _id.
  if (heading.starts_with('_')) return std::nullopt;
  const auto found = by_folded_name.find(folded(heading));
  return found == by_folded_name.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace tapewatch::text
