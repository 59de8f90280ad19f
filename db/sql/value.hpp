#pragma once

#include <concepts>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "model/names.hpp"
#include "model/price.hpp"
#include "model/time.hpp"

namespace tapewatch::sql {

/// A parameter of a statement, which does not own its text. Prices are stored in their integer
/// units, times and durations in nanoseconds, enums by name, and empty text as NULL.
struct Value {
  enum class Type : std::uint8_t { null, integer, text };

  Value() = default;
  template <std::integral Integer>
  Value(Integer value) : type(Type::integer), integer(static_cast<std::int64_t>(value)) {}
  Value(Price price) : Value(price.units()) {}
  Value(Timestamp time) : Value(epoch_ns(time)) {}
  Value(Duration duration) : Value(duration.count()) {}
  Value(Milliseconds duration) : Value(Duration(duration)) {}
  /// A date would convert to a time. It is stored as format_date() writes it.
  Value(Date) = delete;
  Value(std::string_view value) : type(value.empty() ? Type::null : Type::text), text(value) {}
  Value(const std::string& value) : Value(std::string_view(value)) {}
  Value(const char* value) : Value(std::string_view(value)) {}
  template <Named Enum>
  Value(Enum value) : Value(name(value)) {}
  template <typename T>
  Value(const std::optional<T>& value) : Value(value ? Value(*value) : Value()) {}

  Type type = Type::null;
  std::int64_t integer = 0;
  std::string_view text;
};

using Values = std::initializer_list<Value>;

/// Other SQLite clients fail on invalid UTF-8, and stop reading at a NUL. Such text is stored escaped.
bool every_client_can_read(std::string_view text);

}  // namespace tapewatch::sql
