#pragma once

#include <cstdint>
#include <string_view>

#include "decoders/fix/fields.hpp"

namespace tapewatch::fix {

enum class MessageType : std::uint8_t {
  order,
  complex_order,
  cross,
  complex_cross,
  cancel,
  mass_cancel,
  replace,
  complex_replace,
  report,
  trade_change,
  cancel_reject,
  session,
  other
};

MessageType type_of(Fields fields);

constexpr bool is_new_order(MessageType type) { return type <= MessageType::complex_cross; }
constexpr bool is_from_member(MessageType type) { return type <= MessageType::complex_replace; }
constexpr bool is_report(MessageType type) {
  return type == MessageType::report || type == MessageType::trade_change;
}

/// Why a message is valid FIX and yet has no event, or empty if it has one.
std::string_view reason_to_skip(MessageType type, Fields fields);

}  // namespace tapewatch::fix
