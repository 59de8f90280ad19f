#include "db/sql/row_batch.hpp"

#include <array>
#include <cassert>
#include <cstring>
#include <new>
#include <utility>

#include <fmt/core.h>
#include <sqlite3.h>

#include "model/prefetch.hpp"
#include "model/text.hpp"

// https://sqlite.org/vtab.html, and https://sqlite.org/bindptr.html for how a batch reaches its cursor.

namespace tapewatch::sql {
namespace {

constexpr const char* batch_table = "row_batch";

using TextLength = std::uint32_t;

template <typename Number>
char* pack_number(char* to, Number number) {
  std::memcpy(to, &number, sizeof number);
  return to + sizeof number;
}

template <typename Number>
Number unpack_number(const char*& from) {
  Number number{};
  std::memcpy(&number, std::exchange(from, from + sizeof number), sizeof number);
  return number;
}

std::string batch_columns(std::size_t count) {
  std::string list = "c0";
  for (std::size_t column = 1; column < count; ++column) list += ",c" + std::to_string(column);
  return list;
}

int connect_batch_table(sqlite3* connection, void* /*unused*/, int /*argc*/, const char* const* /*argv*/,
                        sqlite3_vtab** table, char** /*error*/) {
  static const std::string shape =
      fmt::format("CREATE TABLE x ({}, batch HIDDEN)", batch_columns(RowBatch::max_columns));
  if (const int result = sqlite3_declare_vtab(connection, shape.c_str()); result != SQLITE_OK) return result;
  *table = new (std::nothrow) sqlite3_vtab{};
  return *table == nullptr ? SQLITE_NOMEM : SQLITE_OK;
}

int ask_for_batch(sqlite3_vtab* /*table*/, sqlite3_index_info* plan) {
  if (plan->nConstraint != 1 || plan->aConstraint[0].usable == 0) return SQLITE_CONSTRAINT;
  plan->aConstraintUsage[0] = {.argvIndex = 1, .omit = 1};
  return SQLITE_OK;
}

}  // namespace

struct RowBatch::Cursor : sqlite3_vtab_cursor {
  static Cursor& of(sqlite3_vtab_cursor* cursor) { return *static_cast<Cursor*>(cursor); }

  static int open(sqlite3_vtab* /*table*/, sqlite3_vtab_cursor** cursor) {
    *cursor = new (std::nothrow) Cursor{};
    return *cursor == nullptr ? SQLITE_NOMEM : SQLITE_OK;
  }

  static int start(sqlite3_vtab_cursor* cursor, int /*plan*/, const char* /*name*/, int /*argc*/,
                   sqlite3_value** arguments) {
    const auto* batch = static_cast<const RowBatch*>(sqlite3_value_pointer(arguments[0], batch_table));
    if (batch == nullptr) return SQLITE_MISUSE;
    of(cursor).rest = batch->packed_;
    of(cursor).columns = batch->columns_;
    return next(cursor);
  }

  static int next(sqlite3_vtab_cursor* cursor) {
    Cursor& self = of(cursor);
    self.ended = self.rest.empty();
    if (self.ended) return SQLITE_OK;
    const char* from = self.rest.data();
    for (Value& value : std::span(self.row).first(self.columns)) {
      value.type = unpack_number<Value::Type>(from);
      if (value.type == Value::Type::integer) value.integer = unpack_number<std::int64_t>(from);
      if (value.type != Value::Type::text) continue;
      const auto length = unpack_number<TextLength>(from);
      value.text = {std::exchange(from, from + length), length};
    }
    const auto row_bytes = static_cast<std::size_t>(from - self.rest.data());
    prefetch_beyond(self.rest.data(), row_bytes);
    self.rest.remove_prefix(row_bytes);
    return SQLITE_OK;
  }

  static int column(sqlite3_vtab_cursor* cursor, sqlite3_context* result, int index) try {
    const Value& value = of(cursor).row[static_cast<std::size_t>(index)];
    if (value.type == Value::Type::integer) sqlite3_result_int64(result, value.integer);
    if (value.type != Value::Type::text) return SQLITE_OK;
    if (every_client_can_read(value.text)) {
      sqlite3_result_text(result, value.text.data(), static_cast<int>(value.text.size()), SQLITE_STATIC);
    } else {
      const std::string escaped = printable(value.text);
      sqlite3_result_text(result, escaped.data(), static_cast<int>(escaped.size()),
                          SQLITE_TRANSIENT);  // NOLINT
    }
    return SQLITE_OK;
  } catch (const std::bad_alloc&) {
    return SQLITE_NOMEM;
  }

  std::string_view rest;
  std::size_t columns = 0;
  bool ended = false;
  std::array<Value, max_columns + 1> row;
};

void RowBatch::install(const Connection& connection) {
  static constexpr sqlite3_module methods{
      .xConnect = connect_batch_table,
      .xBestIndex = ask_for_batch,
      .xDisconnect = [](sqlite3_vtab* table) { return delete table, SQLITE_OK; },
      .xOpen = Cursor::open,
      .xClose = [](sqlite3_vtab_cursor* cursor) { return delete &Cursor::of(cursor), SQLITE_OK; },
      .xFilter = Cursor::start,
      .xNext = Cursor::next,
      .xEof = [](sqlite3_vtab_cursor* cursor) { return static_cast<int>(Cursor::of(cursor).ended); },
      .xColumn = Cursor::column};
  connection.check(sqlite3_create_module(connection.handle(), batch_table, &methods, nullptr));
}

void RowBatch::add(std::span<const Value> row) {
  assert(row.size() <= max_columns && (packed_.empty() || row.size() == columns_));
  columns_ = row.size();
  const std::size_t start = packed_.size();
  std::size_t most = row.size() * (sizeof(Value::Type) + sizeof(std::int64_t));
  for (const Value& value : row) most += value.text.size();
  packed_.resize(start + most);

  char* to = &packed_[start];
  for (const Value& value : row) {
    to = pack_number(to, value.type);
    if (value.type == Value::Type::integer) to = pack_number(to, value.integer);
    if (value.type != Value::Type::text) continue;
    to = pack_number(to, static_cast<TextLength>(value.text.size()));
    to += value.text.copy(to, value.text.size());
  }
  packed_.resize(static_cast<std::size_t>(to - packed_.data()));
}

RowBatch RowBatch::take() {
  RowBatch taken = std::exchange(*this, RowBatch(table_, same_key_));
  packed_.reserve(taken.packed_.capacity());
  return taken;
}

// OR FAIL spares SQLite a journal for each statement. The caller's transaction undoes a failure.
void RowBatch::insert(const Connection& connection) const {
  Statement statement(connection, fmt::format("INSERT OR {} INTO {} SELECT {} FROM {}(?)",
                                              same_key_ == SameKey::fails ? "FAIL" : "REPLACE", table_,
                                              batch_columns(columns_), batch_table));
  statement.bind_pointer(this, batch_table).next();
}

}  // namespace tapewatch::sql
