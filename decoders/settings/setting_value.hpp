#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace tapewatch::settings {

/// A value from a TOML file or the command line, before its setting gives it a type.
struct Value {
  enum class Kind : std::uint8_t { text, list, table };

  Kind kind = Kind::text;
  /// Its name, as a member of a table.
  std::string key;
  /// Numbers, times and booleans are text too.
  std::string text;
  std::vector<Value> members;
  std::uint32_t line = 0;
};

/// A TOML document as a table. Throws Malformed, with a cause that starts "line 3: ".
Value parse_toml(std::string_view document);

/// What follows the = of --set: a TOML list, table or quoted string, or else bare text.
/// Throws Malformed.
Value parse_typed_value(std::string_view text);

}  // namespace tapewatch::settings
