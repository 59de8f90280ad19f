#include "db/sql/statement.hpp"

#include <algorithm>
#include <span>

#include <sqlite3.h>

#include "db/sql/connection.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::sql {

void Statement::Finalize::operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }

Statement::Statement(const Connection& connection, std::string_view sql) : connection_(&connection) {
  sqlite3_stmt* statement = nullptr;
  connection.check(
      sqlite3_prepare_v2(connection.handle(), sql.data(), static_cast<int>(sql.size()), &statement, nullptr));
  handle_.reset(statement);
}

Statement& Statement::bind(Values values) {
  sqlite3_reset(handle_.get());
  const auto used = static_cast<std::size_t>(sqlite3_bind_parameter_count(handle_.get()));
  int index = 0;
  for (const Value& value : std::span(values).first(std::min(used, values.size()))) {
    connection_->check(bind_one(++index, value));
  }
  return *this;
}

Statement& Statement::bind_pointer(const void* pointer, const char* type) {
  connection_->check(sqlite3_bind_pointer(handle_.get(), 1, const_cast<void*>(pointer), type, nullptr));
  return *this;
}

bool Statement::next() {
  next_column_ = 0;
  const int result = sqlite3_step(handle_.get());
  if (result != SQLITE_ROW && result != SQLITE_DONE) connection_->check(result);
  return result == SQLITE_ROW;
}

int Statement::bind_one(int index, const Value& value) {
  if (value.type == Value::Type::null) return sqlite3_bind_null(handle_.get(), index);
  if (value.type == Value::Type::integer) return sqlite3_bind_int64(handle_.get(), index, value.integer);
  if (!every_client_can_read(value.text)) return bind_one(index, printable(value.text));
  return sqlite3_bind_text64(handle_.get(), index, value.text.data(), value.text.size(),
                             SQLITE_TRANSIENT,  // NOLINT
                             SQLITE_UTF8);
}

int Statement::column_count() const { return sqlite3_column_count(handle_.get()); }

std::string_view Statement::column_name(int index) const { return sqlite3_column_name(handle_.get(), index); }

Value Statement::column(int index) const {
  sqlite3_value* value = sqlite3_column_value(handle_.get(), index);
  const int type = sqlite3_value_type(value);
  if (type == SQLITE_NULL) return {};
  if (type == SQLITE_INTEGER) return sqlite3_value_int64(value);
  const auto* text = reinterpret_cast<const char*>(sqlite3_value_text(value));
  return std::string_view(text, static_cast<std::size_t>(sqlite3_value_bytes(value)));
}

void Statement::fail_on_name(std::string_view text) const {
  throw Error(connection_->name() + ": holds the unknown value " + in_quotes(text));
}

}  // namespace tapewatch::sql
