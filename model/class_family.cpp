#include "model/class_family.hpp"

#include <array>

#include "model/option_symbol.hpp"

namespace tapewatch {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 7> index_roots{{
    {"NDXP", "NDX"},
    {"RUTW", "RUT"},
    {"SPIKE", "SPIKES"},
    {"SPIKW", "SPIKES"},
    {"SPXPM", "SPX"},
    {"SPXW", "SPX"},
    {"VIXW", "VIX"},
}};

}  // namespace

std::string class_family(std::string_view root_or_underlying) {
  std::string family;
  for (const char c : root_or_underlying) {
    if (c >= 'A' && c <= 'Z') family += c;
  }
  for (const auto& [root, index] : index_roots) {
    if (family == root) return std::string(index);
  }
  return family;
}

std::string class_family_of_root(std::uint64_t root_bits) {
  return class_family(OptionSymbol::from_bits(root_bits << 16, 0).root());
}

}  // namespace tapewatch
