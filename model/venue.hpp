#pragma once

#include <string>
#include <string_view>

namespace tapewatch {

/// An exchange, by its OPRA participant letter. A letter with no name here is a venue too.
enum class Venue : char { cboe = 'C', emerald = 'D', miax = 'M' };

constexpr bool is_venue_code(char code) { return code > ' ' && code < '\x7f'; }

/// "CBOE", or the letter itself for a venue with no known name.
std::string to_string(Venue venue);

/// Reads a name in any case, or a participant letter. Throws Malformed.
Venue parse_venue(std::string_view text);

}  // namespace tapewatch
