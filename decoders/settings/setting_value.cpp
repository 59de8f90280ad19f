#include "decoders/settings/setting_value.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/core.h>
#include <toml++/toml.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::settings {
namespace {

std::string toml_scalar_text(const toml::node& node) {
  if (const auto* string = node.as_string()) return string->get();
  if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
  // The shortest text that reads back to this double is the decimal that was typed.
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  std::ostringstream text;
  text << toml::node_view(node);
  return text.str();
}

Value from_toml_node(const toml::node& node, int depth) {
  constexpr int deepest = 32;
  Value value{.line = node.source().begin.line};
  if (depth > deepest) throw toml::parse_error("values are nested too deeply", node.source());
  if (const auto* table = node.as_table()) {
    value.kind = Value::Kind::table;
    for (const auto& [key, member] : *table) {
      value.members.push_back(from_toml_node(member, depth + 1));
      value.members.back().key = key.str();
    }
  } else if (const auto* list = node.as_array()) {
    value.kind = Value::Kind::list;
    for (const toml::node& member : *list) value.members.push_back(from_toml_node(member, depth + 1));
  } else {
    value.text = toml_scalar_text(node);
  }
  return value;
}

Value from_toml_text(std::string_view document) {
  // toml++ recurses once for each part of a dotted key, and sets no limit of its own.
  constexpr std::ptrdiff_t most_dots = 5000;
  if (std::count(document.begin(), document.end(), '.') > most_dots) {
    throw Malformed(fmt::format("it holds more than the limit of {} dots", most_dots));
  }
  return from_toml_node(toml::parse(document), 0);
}

std::string_view numbered_line(std::string_view document, std::uint32_t number) {
  for (; number > 1; --number) document.remove_prefix(document.find('\n') + 1);
  return trim(document.substr(0, document.find('\n')));
}

}  // namespace

Value parse_toml(std::string_view document) {
  try {
    return from_toml_text(document);
  } catch (const toml::parse_error& error) {
    const std::uint32_t line = error.source().begin.line;
    throw Malformed(fmt::format("line {}: {} is not valid TOML: {}", line,
                                in_quotes(numbered_line(document, line)), printable(error.description())));
  }
}

Value parse_typed_value(std::string_view text) {
  if (text.find_first_of("[{\"'") != 0) return {.text = std::string(text)};
  try {
    Value document = from_toml_text("value = " + std::string(text));
    if (document.members.size() != 1) throw Malformed(in_quotes(text) + " is more than one value");
    return std::move(document.members.front());
  } catch (const toml::parse_error& error) {
    // A shell strips the quotes from ["SPX","VIX"].
    if (text.starts_with('[') && text.ends_with(']') &&
        text.find_first_of("[{\"'", 1) == std::string_view::npos) {
      return {.text = std::string(text.substr(1, text.size() - 2))};
    }
    throw Malformed(
        fmt::format("{} is not a TOML value: {}", in_quotes(text), printable(error.description())));
  }
}

}  // namespace tapewatch::settings
