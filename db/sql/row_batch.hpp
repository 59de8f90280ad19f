#pragma once

#include <span>
#include <string>

#include "db/sql/connection.hpp"

namespace tapewatch::sql {

enum class SameKey : std::uint8_t { fails, replaces };

/// Whole rows for one table, packed end to end. SQLite reads them as a virtual table, which is a
/// quarter faster than binding each value, and another core reads them as one stretch of memory.
class RowBatch {
 public:
  static constexpr std::size_t max_columns = 48;

  /// Every connection needs this once.
  static void install(const Connection& connection);

  /// `table` must outlive it.
  RowBatch(std::string_view table, SameKey same_key) : table_(table), same_key_(same_key) {}

  /// Takes a value for each column, in the table's order.
  void add(std::span<const Value> row);
  std::size_t bytes() const { return packed_.size(); }
  /// Moves the rows to a batch of their own.
  RowBatch take();

  void insert(const Connection& connection) const;

 private:
  struct Cursor;

  std::string_view table_;
  SameKey same_key_;
  std::size_t columns_ = 0;
  /// For each value its type, and then eight bytes of an integer, or four of a length and that much text.
  std::string packed_;
};

}  // namespace tapewatch::sql
