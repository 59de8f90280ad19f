#include "decoders/text/fix_framing.hpp"

#include <algorithm>
#include <charconv>

#include "decoders/byte_sum.hpp"
#include "decoders/fix/tags.hpp"
#include "decoders/text/text_window.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;
constexpr std::string_view soh_separator = "\x01";
constexpr std::string_view checksum_prefix = "10=";
constexpr std::size_t checksum_digits = 3;

std::size_t leading_digits(std::string_view text) {
  return static_cast<std::size_t>(
      std::find_if(text.begin(), text.end(), [](char c) { return c < '0' || c > '9'; }) - text.begin());
}

/// The length of "8=FIX.4.2" or "8=FIXT.1.1" at the front, or 0.
std::size_t begin_string_length(std::string_view text) {
  const std::size_t stem = text.starts_with("8=FIXT.") ? 7 : text.starts_with("8=FIX.") ? 6 : 0;
  const std::string_view version = text.substr(stem, 3);
  const bool well_formed =
      stem != 0 && version.size() == 3 && leading_digits(version) == 1 && version[1] == '.';
  return well_formed ? stem + version.size() : 0;
}

/// What stands between the version and BodyLength, or MsgType where an editor has dropped that.
std::optional<std::string_view> separator_after_version(std::string_view rest) {
  constexpr std::size_t longest = 8;
  const std::string_view near = first_line(rest.substr(0, longest + 3));
  const std::size_t length = std::min(near.find("9=", 1), near.find("35=", 1));
  if (length != nowhere) return near.substr(0, length);
  return near.size() < longest && near.size() == rest.size() ? std::optional(std::string_view())
                                                             : std::nullopt;
}

/// The length of the checksum field at the front, with the separator after it if there is one.
std::optional<std::size_t> trailer_length(std::string_view text, std::string_view separator) {
  if (!text.starts_with(checksum_prefix)) return std::nullopt;
  const std::string_view value = text.substr(checksum_prefix.size());
  const std::size_t to_separator =
      first_line(value.substr(0, checksum_digits + separator.size())).find(separator);
  if (to_separator != nowhere) return checksum_prefix.size() + to_separator + separator.size();
  const std::size_t digits = leading_digits(value.substr(0, checksum_digits + 1));
  const bool ends_its_line = digits > 0 && digits < value.size() && is_line_end(value[digits]);
  const bool runs_into_next = digits > 0 && value.substr(digits - 1).starts_with("8=FIX");
  if (digits - (runs_into_next ? 1 : 0) == checksum_digits) return checksum_prefix.size() + checksum_digits;
  if (ends_its_line) return checksum_prefix.size() + digits;
  return std::nullopt;
}

/// Where BodyLength says that the checksum field starts.
std::optional<std::size_t> stated_trailer_offset(std::string_view text, std::string_view separator) {
  std::size_t at = begin_string_length(text) + separator.size();
  if (!text.substr(at).starts_with("9=")) return std::nullopt;
  const std::string_view digits = text.substr(at + 2, leading_digits(text.substr(at + 2, 9)));
  auto left = static_cast<std::size_t>(parse_integer(digits).value_or(0));
  at += 2 + digits.size() + separator.size();
  if (at + left > text.size()) return std::nullopt;
  if (separator.size() == 1) return at + left;
  for (; left > 0 && at < text.size(); --left)
    at += text.substr(at).starts_with(separator) ? separator.size() : 1;
  return at;
}

bool has_true_checksum(std::string_view restored) {
  const std::size_t trailer = restored.rfind(checksum_prefix);
  const std::string_view body = restored.substr(0, trailer);
  return parse_integer(restored.substr(trailer + checksum_prefix.size(), checksum_digits)) ==
         sum_of_bytes(body) % 256;
}

std::optional<std::size_t> length_as_stated(std::string_view text, std::string_view separator) {
  const auto offset = stated_trailer_offset(text, separator);
  if (!offset || !text.substr(0, *offset).ends_with(separator)) return std::nullopt;
  const auto trailer = trailer_length(text.substr(*offset), separator);
  if (!trailer) return std::nullopt;
  // A message inside it is either quoted in a value, or the next one after a cut.
  const std::string_view message = text.substr(0, *offset + *trailer);
  if (!find_fix_start(message.substr(1))) return message.size();
  std::string restored;
  restore_soh(message, separator, restored);
  return has_true_checksum(restored) ? std::optional(message.size()) : std::nullopt;
}

/// For an edited log: through the last checksum field before the line ends or another message starts.
std::optional<std::size_t> length_as_found(std::string_view text, std::string_view separator) {
  if (const auto next = find_fix_start(text.substr(1))) text = text.substr(0, next->offset + 1);
  const std::string mark = std::string(separator).append(checksum_prefix);
  const std::string_view line = first_line(text);
  for (std::size_t at = line.rfind(mark); at != nowhere && at > 0; at = line.rfind(mark, at - 1)) {
    const std::size_t offset = at + separator.size();
    if (const auto trailer = trailer_length(text.substr(offset), separator)) return offset + *trailer;
  }
  return std::nullopt;
}

bool starts_with_tag(std::string_view text) {
  const std::size_t digits = leading_digits(text.substr(0, 10));
  return digits > 0 && digits < text.size() && text[digits] == '=' && !text.starts_with(checksum_prefix);
}

/// If `field` gives the length of the data field that starts `next`, that field's length with its tag. Else
/// 0.
std::size_t data_field_length(std::string_view field, std::string_view next) {
  int tag = 0;
  const auto [equals, fault] = std::from_chars(field.data(), field.data() + field.size(), tag);
  const int data_tag = fault == std::errc{} ? fix::data_tag_after(tag) : 0;
  if (data_tag == 0 || *equals != '=') return 0;
  const std::string start = std::to_string(data_tag) + "=";
  const std::int64_t length = parse_integer({equals + 1, &field.back()}).value_or(0);
  return length > 0 && next.starts_with(start) ? start.size() + static_cast<std::size_t>(length) : 0;
}

/// Returns whether the message has a data field.
bool restore_fields(std::string_view message, std::string_view separator, bool data_has_soh,
                    std::string& out) {
  const std::size_t trailer = message.rfind(checksum_prefix);
  out.resize(message.size() + 1);
  char* to = out.data();
  const auto is_separator = [&](std::size_t at) {
    return message[at] == separator[0] &&
           (separator.size() == 1 || message.substr(at).starts_with(separator));
  };
  const char* field = to;
  // What is left of a data field, with its tag. Its length says where it ends.
  std::size_t data_bytes = 0;
  bool has_data = false;
  for (std::size_t at = 0; at < message.size();) {
    const std::size_t after = at + separator.size();
    const bool is_data = data_bytes > 0;
    const bool splits = is_separator(at) &&
                        (is_data ? data_has_soh : after == trailer || starts_with_tag(message.substr(after)));
    *to++ = splits ? soh_separator[0] : message[at];
    at = splits ? after : at + 1;
    if (is_data) {
      --data_bytes;
    } else if (splits) {
      data_bytes = data_field_length({field, to}, message.substr(at));
      has_data = has_data || data_bytes > 0;
      field = to;
    }
  }
  *to++ = soh_separator[0];
  out.resize(static_cast<std::size_t>(to - out.data()));
  return has_data;
}

}  // namespace

std::optional<FixStart> find_fix_start(std::string_view text) {
  // F is the rarest letter of "8=FIX" in a message, so the search runs on that.
  for (std::size_t at = text.find("FIX", 2); at != nowhere; at = text.find("FIX", at + 1)) {
    const std::string_view message = text.substr(at - 2);
    const std::size_t length = begin_string_length(message);
    if (length == 0) continue;
    if (const auto separator = separator_after_version(message.substr(length)))
      return FixStart{at - 2, *separator};
  }
  return std::nullopt;
}

std::optional<std::size_t> logged_message_length(std::string_view text, std::string_view separator) {
  if (separator.empty()) return std::nullopt;
  text = text.substr(0, max_logged_message_bytes);
  const auto stated = length_as_stated(text, separator);
  return stated ? stated : length_as_found(text, separator);
}

bool holds_fix_trailer(std::string_view text) {
  for (auto at = text.find(checksum_prefix); at != nowhere; at = text.find(checksum_prefix, at + 1)) {
    const std::string_view before = text.substr(0, at);
    const bool after_separator =
        before.ends_with(soh_separator) || before.ends_with('|') || before.ends_with("^A");
    if (after_separator && leading_digits(text.substr(at + checksum_prefix.size())) == checksum_digits)
      return true;
  }
  return false;
}

void restore_soh(std::string_view message, std::string_view separator, std::string& out) {
  if (message.ends_with(separator)) message.remove_suffix(separator.size());
  if (separator == soh_separator) {
    out.assign(message).append(soh_separator);
    return;
  }
  // A data field may hold SOH, or the very text that stands for it. Only the checksum tells.
  if (!restore_fields(message, separator, true, out) || has_true_checksum(out)) return;
  restore_fields(message, separator, false, out);
  if (!has_true_checksum(out)) restore_fields(message, separator, true, out);
}

}  // namespace tapewatch::text
