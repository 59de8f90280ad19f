#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "db/sql/connection.hpp"

namespace tapewatch::sql {

/// Inserts whole rows into one table, many to a statement. Rows that are not flushed are lost.
class BulkInsert {
 public:
  static constexpr std::size_t rows_per_statement = 32;

  enum class SameKey : std::uint8_t { fails, replaces };

  BulkInsert(const Connection& connection, std::string_view table, SameKey same_key = SameKey::fails)
      : connection_(connection), table_(table), same_key_(same_key) {}

  /// Takes a value for each column, in the table's order.
  void add(std::span<const Value> row);
  void add(Values row) { add(std::span<const Value>(row)); }
  void flush();

 private:
  Statement prepare() const;
  void insert_with(Statement& statement);

  const Connection& connection_;
  std::string table_;
  SameKey same_key_;
  std::optional<Statement> full_statement_;
  std::size_t rows_ = 0;
  std::vector<Value> values_;
  /// The text of `values_`, end to end.
  std::string text_;
};

}  // namespace tapewatch::sql
