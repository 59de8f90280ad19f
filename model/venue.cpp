#include "model/venue.hpp"

#include <array>
#include <optional>
#include <utility>

#include <absl/strings/str_replace.h>

#include "model/error.hpp"
#include "model/option_symbol.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

struct VenueName {
  char code;
  std::string_view name;
  /// Its market identifier code, from ISO 10383.
  std::string_view mic;
};

constexpr std::array<VenueName, 21> venue_names{{
    {'A', "AMEX", "AMXO"},  {'B', "BOX", "XBOX"},  {'C', "CBOE", "XCBO"}, {'D', "EMERALD", "EMLD"},
    {'E', "EDGX", "EDGO"},  {'G', "MX2"},          {'H', "GEMX", "GMNI"}, {'I', "ISE", "XISX"},
    {'J', "MRX", "MCRY"},   {'M', "MIAX", "XMIO"}, {'N', "NYSE", "ARCO"}, {'O', "OPRA"},
    {'P', "PEARL", "MPRL"}, {'Q', "NASD", "XNDQ"}, {'S', "SPHR"},         {'T', "BX", "XBXO"},
    {'U', "MEMX", "MXOP"},  {'V', "IEX"},          {'W', "C2", "C2OX"},   {'X', "PHLX", "XPHL"},
    {'Z', "BATS", "BATO"},
}};

/// Other names in use, without their spaces and marks, and without an owner's name in front.
constexpr std::array<std::pair<std::string_view, char>, 13> other_venue_names{{{"AMERICAN", 'A'},
                                                                               {"C1", 'C'},
                                                                               {"GEMINI", 'H'},
                                                                               {"MERCURY", 'J'},
                                                                               {"ARCA", 'N'},
                                                                               {"ARCX", 'N'},
                                                                               {"NASDAQ", 'Q'},
                                                                               {"NOM", 'Q'},
                                                                               {"NSDQ", 'Q'},
                                                                               {"SAPPHIRE", 'S'},
                                                                               {"BXO", 'T'},
                                                                               {"XPHO", 'X'},
                                                                               {"BZX", 'Z'}}};

std::optional<Venue> venue_called(std::string_view word) {
  for (const VenueName& each : venue_names) {
    if (each.name == word || (each.mic == word && !word.empty())) return Venue{each.code};
  }
  for (const auto& [other, code] : other_venue_names) {
    if (other == word) return Venue{code};
  }
  return std::nullopt;
}

constexpr std::string_view nbbo_name = "NBBO";

[[noreturn]] void refuse_venue(std::string_view text) {
  std::string known;
  for (const VenueName& venue : venue_names) known.append(venue.name).append(", ");
  throw Malformed(in_quotes(text) + " is not a venue (" + known + "or an OPRA participant letter)");
}

}  // namespace

std::string to_string(Venue venue) {
  if (venue == Venue::nbbo) return std::string(nbbo_name);
  for (const VenueName& each : venue_names) {
    if (each.code == static_cast<char>(venue)) return std::string(each.name);
  }
  return {static_cast<char>(venue)};
}

Venue parse_venue(std::string_view text) {
  if (text.size() == 1 && is_venue_code(text[0])) return Venue{text[0]};
  const std::string upper = to_upper(text);
  if (upper == nbbo_name) return Venue::nbbo;
  const std::string joined = absl::StrReplaceAll(plain_ticker(upper), {{"_", ""}, {"OPTIONS", ""}});
  if (const std::optional<Venue> venue = venue_called(joined)) return *venue;
  for (const std::string_view owner : {"CBOE", "MIAX", "NASDAQ", "NYSE"}) {
    if (!joined.starts_with(owner)) continue;
    if (const std::optional<Venue> venue = venue_called(joined.substr(owner.size()))) return *venue;
  }
  refuse_venue(text);
}

Venue parse_exchange(std::string_view text) {
  const Venue venue = parse_venue(text.size() == 1 ? to_upper(text) : std::string(text));
  if (venue == Venue::nbbo || (venue >= Venue{'0'} && venue <= Venue{'9'})) refuse_venue(text);
  return venue;
}

}  // namespace tapewatch
