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
  /// A business or session reject: the request that it names never reached the book.
  refusal,
  session,
  other
};

MessageType type_of(Fields fields);
/// By tag 35 alone, which does not tell a mass cancel.
MessageType type_called(std::string_view code);

constexpr bool is_new_order(MessageType type) { return type <= MessageType::complex_cross; }
constexpr bool is_from_member(MessageType type) { return type <= MessageType::complex_replace; }
constexpr bool is_report(MessageType type) {
  return type == MessageType::report || type == MessageType::trade_change;
}

constexpr bool is_reject(MessageType type) {
  return type == MessageType::refusal || type == MessageType::cancel_reject;
}

/// Whether it corrects a trade's clearing details, and leaves its terms as they were.
bool changes_only_clearing(MessageType type, Fields fields);

/// Why a message is valid FIX and yet has no event, or empty if it has one.
std::string_view reason_to_skip(MessageType type, Fields fields);

}  // namespace tapewatch::fix
