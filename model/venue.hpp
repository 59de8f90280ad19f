#pragma once

#include <string>
#include <string_view>

namespace tapewatch {

/// An exchange, by its OPRA participant letter. A letter with no name here is a venue too.
enum class Venue : char {
  cboe = 'C',
  emerald = 'D',
  miax = 'M',
  /// One that an input names by a code which tapewatch does not know.
  unknown = '?',
  /// No exchange: the national best bid and offer, where an input states that.
  nbbo = 2
};

constexpr bool is_venue_code(char code) { return code > ' ' && code < '\x7f'; }

/// "CBOE", or the letter itself for a venue with no known name.
std::string to_string(Venue venue);

/// Reads what to_string() writes, an ISO 10383 market code or a common name, in any case. Throws Malformed.
Venue parse_venue(std::string_view text);
/// The same for an input, in which a letter may be in lower case, a digit is some vendor's code and the NBBO
/// is no venue.
Venue parse_exchange(std::string_view text);

}  // namespace tapewatch
