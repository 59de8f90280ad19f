#pragma once

#include <initializer_list>
#include <optional>
#include <string_view>
#include <utility>

#include "decoders/fix/fields.hpp"
#include "model/order_flow.hpp"
#include "model/settings.hpp"

// The values of single fields. Each reader throws Malformed, naming the tag, for one that is absent
// or cannot be read.

namespace tapewatch::fix {

/// Throws Malformed: "tag 54: '9' is not a side".
[[noreturn]] void refuse(Tag tag, std::string_view value, std::string_view expected);

template <typename Value>
Value read_code(Fields fields, Tag tag, std::string_view expected,
                std::initializer_list<std::pair<std::string_view, Value>> codes) {
  const std::string_view text = fields.required(tag);
  for (const auto& [code, value] : codes) {
    if (code == text) return value;
  }
  refuse(tag, text, expected);
}

/// Whether the value is one character, and among these.
inline bool is_one_of(std::string_view value, std::string_view codes) {
  return value.size() == 1 && codes.find(value[0]) != std::string_view::npos;
}

/// "20230315-14:00:00", in UTC, with any decimals. Returns nothing for other text.
std::optional<Timestamp> parse_timestamp(std::string_view text);

Timestamp read_time(Fields fields, Tag tag);
/// YYYYMMDD.
Date read_date(Fields fields, Tag tag);
/// A whole number from 1 to `limit`, which may be written as 10.0.
Quantity read_quantity(Fields fields, Tag tag, Quantity limit = max_quantity);
/// The price of an option or a stock, which cannot be negative.
Price read_price(Fields fields, Tag tag);
/// The price of a strategy, positive for a debit.
Price read_net_price(Fields fields, Tag tag, const FixSettings& settings);
Side read_side(Fields fields, Tag tag);
/// A broker-dealer's if it is absent.
Origin read_origin(Fields fields);

/// The member behind a message to the exchange, and the one that a report is for.
std::string_view sending_member(Fields fields);
std::string_view receiving_member(Fields fields);

}  // namespace tapewatch::fix
