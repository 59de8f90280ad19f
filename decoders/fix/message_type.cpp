#include "decoders/fix/message_type.hpp"

#include "decoders/fix/values.hpp"

namespace tapewatch::fix {
namespace {

std::string_view reason_to_skip_order(Fields fields) {
  // Stop, on-close, pegged and the other types of FIX 4.2.
  if (is_one_of(fields[Tag::order_type], "3456789ABCDEFGHIP")) return "fix_unsupported_order_type";
  // Fill-or-kill, good till crossing, good till date, at the close, settlement auction only.
  if (is_one_of(fields[Tag::time_in_force], "4567A")) return "fix_unsupported_time_in_force";
  // A request for cross.
  if (fields[Tag::cross_type] == "8") return "fix_unsupported_cross_type";
  return {};
}

/// An answer to a status request, or: done for day, stopped, suspended, calculated, restated, pending.
bool is_status_report(Fields fields) {
  return fields[Tag::transaction_type] == "3" || is_one_of(fields[Tag::execution_type], "3679ABDEI");
}

}  // namespace

MessageType type_of(Fields fields) {
  const MessageType type = type_called(fields[Tag::message_type]);
  return type == MessageType::cancel && fields.has(Tag::request_type) && fields[Tag::request_type] != "0"
             ? MessageType::mass_cancel
             : type;
}

MessageType type_called(std::string_view code) {
  using enum MessageType;
  if (code == "D") return order;
  if (code == "8") return report;
  if (code == "F") return cancel;
  if (code == "G") return replace;
  if (code == "AB") return complex_order;
  if (code == "AC") return complex_replace;
  if (code == "s") return cross;
  if (code == "As") return complex_cross;
  if (code == "UCC") return trade_change;
  if (code == "9") return cancel_reject;
  if (code == "j" || code == "3") return refusal;
  return is_one_of(code, "01245A") ? session : other;
}

bool changes_only_clearing(MessageType type, Fields fields) {
  return is_report(type) && fields[Tag::transaction_type] == "2" &&
         is_one_of(fields[Tag::correction_type], "345");
}

std::string_view reason_to_skip(MessageType type, Fields fields) {
  if (is_new_order(type)) return reason_to_skip_order(fields);
  if (type == MessageType::report && is_status_report(fields)) return "fix_status_report";
  if (changes_only_clearing(type, fields)) return "fix_clearing_change";

  if (type == MessageType::session) return "fix_session_message";
  if (type == MessageType::other) return "fix_other_message";
  return {};
}

}  // namespace tapewatch::fix
