#pragma once

#include <string>
#include <string_view>

// Ids that a spreadsheet or a data frame has taken for numbers.

namespace tapewatch::text {

/// "101" for 101.0 and for ="101", and any other id as it is. Throws Malformed for one that has lost digits,
/// as "2.02303E+13" has.
std::string_view read_id_cell(std::string_view cell);

/// Puts an apostrophe, which makes it text, before an id that read_id_cell() would not leave alone.
void protect_id_cell(std::string& cell);

}  // namespace tapewatch::text
