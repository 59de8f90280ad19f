#include "model/venue.hpp"

#include <array>
#include <utility>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

constexpr std::array<std::pair<char, std::string_view>, 21> venue_names{{
    {'A', "AMEX"},  {'B', "BOX"},  {'C', "CBOE"}, {'D', "EMERALD"}, {'E', "EDGX"}, {'G', "MX2"},
    {'H', "GEMX"},  {'I', "ISE"},  {'J', "MRX"},  {'M', "MIAX"},    {'N', "NYSE"}, {'O', "OPRA"},
    {'P', "PEARL"}, {'Q', "NASD"}, {'S', "SPHR"}, {'T', "BX"},      {'U', "MEMX"}, {'V', "IEX"},
    {'W', "C2"},    {'X', "PHLX"}, {'Z', "BATS"},
}};

}  // namespace

std::string to_string(Venue venue) {
  for (const auto& [code, name] : venue_names) {
    if (code == static_cast<char>(venue)) return std::string(name);
  }
  return {static_cast<char>(venue)};
}

Venue parse_venue(std::string_view text) {
  if (text.size() == 1 && is_venue_code(text[0])) return Venue{text[0]};
  const std::string upper = to_upper(text);
  std::string known;
  for (const auto& [code, name] : venue_names) {
    if (name == upper) return Venue{code};
    known.append(name).append(", ");
  }
  throw Malformed(in_quotes(text) + " is not a venue (" + known + "or an OPRA participant letter)");
}

}  // namespace tapewatch
