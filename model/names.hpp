#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace tapewatch {

/// An enum is named by a `names_of(Enum)` beside it that lists its public spellings in order.
template <typename Enum>
concept Named = requires(Enum value) { names_of(value); };

template <typename... Text>
constexpr auto names(Text... text) {
  return std::array<std::string_view, sizeof...(text)>{text...};
}

template <Named Enum>
inline constexpr auto spellings = names_of(Enum{});

template <Named Enum>
constexpr std::string_view name(Enum value) {
  return spellings<Enum>[static_cast<std::size_t>(value)];
}

template <Named Enum>
constexpr std::optional<Enum> from_name(std::string_view text) {
  for (std::size_t i = 0; i < spellings<Enum>.size(); ++i) {
    if (spellings<Enum>[i] == text) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

/// "buy, sell", for error messages.
template <Named Enum>
std::string all_names() {
  std::string list;
  for (const std::string_view each : names_of(Enum{})) list.append(list.empty() ? "" : ", ").append(each);
  return list;
}

}  // namespace tapewatch
