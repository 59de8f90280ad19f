#pragma once

#include <string>
#include <string_view>

namespace tapewatch::text {

/// Whether the text is printable ASCII with no backslash and no space at either end.
bool needs_no_escapes(std::string_view text);

/// Writes as \xNN what a text file would lose: invalid UTF-8, padding at either end, and a
/// backslash that looks like such an escape.
std::string escape_bytes(std::string_view text);

/// Undoes escape_bytes(), and printable() after it. Other backslashes stay.
std::string unescape_bytes(std::string_view text);

/// Appends a JSON string in which nothing controls a terminal. Invalid UTF-8 is spelled \xNN.
void append_json_string(std::string& out, std::string_view text);

}  // namespace tapewatch::text
