#pragma once

#include <bit>
#include <optional>
#include <variant>
#include <vector>

#include "db/tape/bytes.hpp"
#include "model/order_flow.hpp"
#include "model/time.hpp"

// Values to bytes and back, field by field in the order of their declaration.

namespace tapewatch::tape {

/// Says that a struct can be packed. One that gains a field fails to compile until this is mended.
template <typename Struct>
inline constexpr int field_count = 0;
template <typename T>
inline constexpr int field_count<BySide<T>> = 2;
template <typename A, typename B>
inline constexpr int field_count<std::pair<A, B>> = 2;

template <typename Struct, typename Visit>
void with_fields(Struct& value, Visit visit) {
  constexpr int count = field_count<std::remove_const_t<Struct>>;
  static_assert(count > 0 && count <= 16);
  if constexpr (count == 1) {
    auto& [a] = value;
    visit(a);
  } else if constexpr (count == 2) {
    auto& [a, b] = value;
    visit(a, b);
  } else if constexpr (count == 3) {
    auto& [a, b, c] = value;
    visit(a, b, c);
  } else if constexpr (count == 4) {
    auto& [a, b, c, d] = value;
    visit(a, b, c, d);
  } else if constexpr (count == 5) {
    auto& [a, b, c, d, e] = value;
    visit(a, b, c, d, e);
  } else if constexpr (count == 6) {
    auto& [a, b, c, d, e, f] = value;
    visit(a, b, c, d, e, f);
  } else if constexpr (count == 7) {
    auto& [a, b, c, d, e, f, g] = value;
    visit(a, b, c, d, e, f, g);
  } else if constexpr (count == 8) {
    auto& [a, b, c, d, e, f, g, h] = value;
    visit(a, b, c, d, e, f, g, h);
  } else if constexpr (count == 9) {
    auto& [a, b, c, d, e, f, g, h, i] = value;
    visit(a, b, c, d, e, f, g, h, i);
  } else if constexpr (count == 10) {
    auto& [a, b, c, d, e, f, g, h, i, j] = value;
    visit(a, b, c, d, e, f, g, h, i, j);
  } else if constexpr (count == 11) {
    auto& [a, b, c, d, e, f, g, h, i, j, k] = value;
    visit(a, b, c, d, e, f, g, h, i, j, k);
  } else if constexpr (count == 12) {
    auto& [a, b, c, d, e, f, g, h, i, j, k, l] = value;
    visit(a, b, c, d, e, f, g, h, i, j, k, l);
  } else if constexpr (count == 13) {
    auto& [a, b, c, d, e, f, g, h, i, j, k, l, m] = value;
    visit(a, b, c, d, e, f, g, h, i, j, k, l, m);
  } else if constexpr (count == 14) {
    auto& [a, b, c, d, e, f, g, h, i, j, k, l, m, n] = value;
    visit(a, b, c, d, e, f, g, h, i, j, k, l, m, n);
  } else if constexpr (count == 15) {
    auto& [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o] = value;
    visit(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o);
  } else if constexpr (count == 16) {
    auto& [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p] = value;
    visit(a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p);
  }
}

template <typename T, template <typename...> typename Template>
inline constexpr bool is_a = false;
template <template <typename...> typename Template, typename... Arguments>
inline constexpr bool is_a<Template<Arguments...>, Template> = true;

template <typename T>
void pack(std::string& bytes, const T& value) {
  if constexpr (std::is_enum_v<T>) {
    pack(bytes, static_cast<std::underlying_type_t<T>>(value));
  } else if constexpr (std::is_same_v<T, char>) {
    bytes.push_back(value);
  } else if constexpr (std::is_integral_v<T>) {
    const auto wide = static_cast<std::uint64_t>(value);
    put_number(bytes, std::is_signed_v<T> ? step_between(0, wide) : wide);
  } else if constexpr (std::is_same_v<T, std::string>) {
    put_text(bytes, value);
  } else if constexpr (std::is_same_v<T, Price>) {
    pack(bytes, value.units());
  } else if constexpr (is_a<T, std::chrono::duration>) {
    pack(bytes, value.count());
  } else if constexpr (is_a<T, std::chrono::time_point>) {
    pack(bytes, value.time_since_epoch());
  } else if constexpr (std::is_same_v<T, OptionSymbol>) {
    pack(bytes, std::pair(value.root_and_expiry_bits(), value.strike_and_right_bits()));
  } else if constexpr (std::is_same_v<T, OrderFlags>) {
    pack(bytes, std::bit_cast<unsigned>(value));
  } else if constexpr (is_a<T, std::optional>) {
    pack(bytes, value.has_value());
    if (value) pack(bytes, *value);
  } else if constexpr (is_a<T, std::variant>) {
    pack(bytes, value.index());
    std::visit([&](const auto& each) { pack(bytes, each); }, value);
  } else if constexpr (requires { value.begin(); }) {
    pack(bytes, value.size());
    for (const auto& each : value) pack(bytes, each);
  } else if constexpr (!std::is_empty_v<T>) {
    with_fields(value, [&](const auto&... fields) { (pack(bytes, fields), ...); });
  }
}

template <typename T>
void unpack(std::string_view& rest, T& value);

/// Throws Malformed.
template <typename T>
T unpack(std::string_view& rest) {
  T value{};
  unpack(rest, value);
  return value;
}

template <typename Variant, std::size_t... Index>
void unpack_alternative(std::string_view& rest, Variant& value, std::index_sequence<Index...> /*all*/) {
  const std::uint64_t index = take_number(rest);
  require(((index == Index && (unpack(rest, value.template emplace<Index>()), true)) || ...),
          "a value is of no known kind");
}

/// `value` must be as new.
template <typename T>
void unpack(std::string_view& rest, T& value) {
  if constexpr (std::is_enum_v<T>) {
    value = static_cast<T>(unpack<std::underlying_type_t<T>>(rest));
    if constexpr (Named<T>)
      require(static_cast<std::size_t>(value) < spellings<T>.size(), "a code is unknown");
  } else if constexpr (std::is_same_v<T, char>) {
    value = take_bytes(rest, 1).front();
  } else if constexpr (std::is_integral_v<T>) {
    const std::uint64_t number = take_number(rest);
    value = static_cast<T>(std::is_signed_v<T> ? after_step(0, number) : number);
  } else if constexpr (std::is_same_v<T, std::string>) {
    if (const std::string_view text = take_text(rest); !text.empty()) value = text;
  } else if constexpr (std::is_same_v<T, Price>) {
    value = Price::from_units(unpack<std::int64_t>(rest));
  } else if constexpr (is_a<T, std::chrono::duration>) {
    value = T(unpack<typename T::rep>(rest));
  } else if constexpr (is_a<T, std::chrono::time_point>) {
    value = T(unpack<typename T::duration>(rest));
  } else if constexpr (std::is_same_v<T, OptionSymbol>) {
    const auto [high, low] = unpack<std::pair<std::uint64_t, std::uint32_t>>(rest);
    value = OptionSymbol::from_bits(high, low);
  } else if constexpr (std::is_same_v<T, OrderFlags>) {
    value = std::bit_cast<OrderFlags>(unpack<unsigned>(rest));
  } else if constexpr (is_a<T, std::optional>) {
    if (unpack<bool>(rest)) unpack(rest, value.emplace());
  } else if constexpr (is_a<T, std::variant>) {
    unpack_alternative(rest, value, std::make_index_sequence<std::variant_size_v<T>>());
  } else if constexpr (is_a<T, std::vector>) {
    for (std::uint64_t left = take_number(rest); left > 0; --left) unpack(rest, value.emplace_back());
  } else if constexpr (!std::is_empty_v<T>) {
    with_fields(value, [&](auto&... fields) { (unpack(rest, fields), ...); });
  }
}

}  // namespace tapewatch::tape
