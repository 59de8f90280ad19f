#pragma once

#include <memory>

#include "db/sql/value.hpp"
#include "model/venue.hpp"

struct sqlite3_stmt;

namespace tapewatch::sql {

class Connection;

/// A prepared statement. It must not outlive its connection.
class Statement {
 public:
  Statement(const Connection& connection, std::string_view sql);

  /// Starts again with these values for ?1, ?2 and so on. Those past the last one used are ignored.
  Statement& bind(Values values);
  /// Gives ?1 an object that only a virtual table that expects this `type` can read.
  Statement& bind_pointer(const void* pointer, const char* type);
  /// Moves to the next row, if there is one.
  bool next();

  /// Reads the row's next columns into the targets. NULL is nothing, zero or empty text.
  template <typename... Target>
  void read(Target&... targets) {
    (decode(column(next_column_++), targets), ...);
  }

  template <typename T>
  T take() {
    T value{};
    read(value);
    return value;
  }

  int column_count() const;
  std::string_view column_name(int index) const;
  /// Valid until the next row.
  Value column(int index) const;

 private:
  struct Finalize {
    void operator()(sqlite3_stmt* statement) const;
  };

  int bind_one(int index, const Value& value);
  [[noreturn]] void fail_on_name(std::string_view text) const;

  template <std::integral Integer>
  static void decode(const Value& value, Integer& target) {
    target = static_cast<Integer>(value.integer);
  }
  static void decode(const Value& value, std::string& target) { target = value.text; }
  static void decode(const Value& value, Price& target) { target = Price::from_units(value.integer); }
  static void decode(const Value& value, Timestamp& target) { target = from_epoch_ns(value.integer); }
  static void decode(const Value& value, Duration& target) { target = Duration(value.integer); }
  static void decode(const Value& value, Milliseconds& target) {
    target = std::chrono::floor<Milliseconds>(Duration(value.integer));
  }
  static void decode(const Value& value, Date& target) { target = parse_date(value.text); }
  static void decode(const Value& value, Venue& target) { target = parse_venue(value.text); }
  template <Named Enum>
  void decode(const Value& value, Enum& target) const {
    const std::optional<Enum> known = from_name<Enum>(value.text);
    if (!known) fail_on_name(value.text);
    target = *known;
  }
  template <typename T>
  void decode(const Value& value, std::optional<T>& target) const {
    target.reset();
    if (value.type != Value::Type::null) decode(value, target.emplace());
  }

  const Connection* connection_;
  std::unique_ptr<sqlite3_stmt, Finalize> handle_;
  int next_column_ = 0;
};

}  // namespace tapewatch::sql
