#include "db/sql/bulk_insert.hpp"

#include <fmt/core.h>

namespace tapewatch::sql {

void BulkInsert::add(std::span<const Value> row) {
  values_.insert(values_.end(), row.begin(), row.end());
  for (const Value& value : row) {
    if (value.type == Value::Type::text) text_ += value.text;
  }
  if (++rows_ < rows_per_statement) return;
  if (!full_statement_) full_statement_ = prepare();
  insert_with(*full_statement_);
}

void BulkInsert::flush() {
  if (rows_ == 0) return;
  Statement statement = prepare();
  insert_with(statement);
}

// OR FAIL spares SQLite a journal for each statement. The caller's transaction undoes a failure.
Statement BulkInsert::prepare() const {
  std::string row = "(?";
  for (std::size_t column = 1; column < values_.size() / rows_; ++column) row += ",?";
  row += ')';
  std::string sql = fmt::format("INSERT OR {} INTO {} VALUES {}",
                                same_key_ == SameKey::fails ? "FAIL" : "REPLACE", table_, row);
  for (std::size_t more = 1; more < rows_; ++more) sql.append(",").append(row);
  return {connection_, sql};
}

void BulkInsert::insert_with(Statement& statement) {
  const char* copy = text_.data();
  for (Value& value : values_) {
    value.text = {copy, value.text.size()};
    copy += value.text.size();
  }
  statement.run(values_);
  rows_ = 0;
  values_.clear();
  text_.clear();
}

}  // namespace tapewatch::sql
