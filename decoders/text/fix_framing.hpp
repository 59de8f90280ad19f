#pragma once

#include <optional>
#include <string>
#include <string_view>

// Finding FIX messages in a log, whose fields may be split by SOH or any stand-in for it.

namespace tapewatch::text {

inline constexpr std::size_t max_logged_message_bytes = 65'536;

struct FixStart {
  std::size_t offset = 0;
  /// What follows the version: SOH, "|", "^A", "<SOH>" and so on. Empty if the log ends first.
  std::string_view separator;
};

/// The first "8=FIX.4.2", or another version, that goes on as a message does.
std::optional<FixStart> find_fix_start(std::string_view text);

/// The length, through its checksum, of the message that starts the text. Nothing if it is cut off.
std::optional<std::size_t> logged_message_length(std::string_view text, std::string_view separator);

/// Whether text with no start of a message holds the end of one.
bool holds_fix_trailer(std::string_view text);

/// Replaces `out` by the message with SOH after each field. A separator that no tag follows, or that a data
/// field holds, is part of a value.
void restore_soh(std::string_view message, std::string_view separator, std::string& out);

}  // namespace tapewatch::text
