#include "decoders/text/ids.hpp"

#include <algorithm>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

constexpr std::string_view id_digits = "0123456789";

/// The length of the digits before a ".0" that ends the cell, or 0.
std::size_t whole_part_length(std::string_view cell) {
  const std::size_t mark = cell.find_first_not_of(id_digits);
  const bool has_zeros = mark != std::string_view::npos && mark + 1 < cell.size() &&
                         (cell[mark] == '.' || cell[mark] == ',') &&
                         cell.find_first_not_of('0', mark + 1) == std::string_view::npos;
  return has_zeros ? mark : 0;
}

/// Without a mark or a sign, such as "1E5", it may as well be hexadecimal.
bool is_scientific(std::string_view cell) {
  if (cell.size() < 4 || cell.find_first_not_of(id_digits) != 1) return false;
  const bool has_mark = cell[1] == '.' || cell[1] == ',';
  const std::size_t letter = cell.find_first_not_of(id_digits, has_mark ? 2 : 1);
  if (letter == std::string_view::npos || (cell[letter] != 'E' && cell[letter] != 'e')) return false;
  const bool has_sign = cell.substr(letter + 1).starts_with('+');
  const std::string_view exponent = cell.substr(letter + (has_sign ? 2 : 1));
  return (has_mark || has_sign) && !exponent.empty() &&
         exponent.find_first_not_of(id_digits) == std::string_view::npos;
}

bool is_text_formula(std::string_view cell) {
  return cell.size() > 3 && cell.starts_with("=\"") && cell.ends_with('"');
}

bool is_changed_but_for_apostrophes(std::string_view cell) {
  cell.remove_prefix(std::min(cell.find_first_not_of('\''), cell.size()));
  return whole_part_length(cell) > 0 || is_scientific(cell) || is_text_formula(cell);
}

}  // namespace

std::string_view read_id_cell(std::string_view cell) {
  if (cell.starts_with('\'') && is_changed_but_for_apostrophes(cell)) return cell.substr(1);
  if (is_text_formula(cell)) return cell.substr(2, cell.size() - 3);
  // A floating-point number holds no more.
  constexpr std::size_t exact_digits = 15;
  const std::size_t whole = whole_part_length(cell);
  if (whole > exact_digits || is_scientific(cell))
    throw Malformed(in_quotes(cell) +
                    " has been rounded as a number; export the file again with its ids as text");
  return whole > 0 ? cell.substr(0, whole) : cell;
}

void protect_id_cell(std::string& cell) {
  if (is_changed_but_for_apostrophes(cell)) cell.insert(0, 1, '\'');
}

}  // namespace tapewatch::text
