#include "model/test_symbols.hpp"

#include <algorithm>
#include <string_view>

namespace tapewatch {
namespace test_symbols {
namespace {

/// As OptionSymbol packs a root.
constexpr std::uint64_t packed(std::string_view root) {
  std::uint64_t bits = 0;
  for (std::size_t i = 0; i < OptionSymbol::max_root_length; ++i)
    bits = bits << 8 | static_cast<unsigned char>(i < root.size() ? root[i] : ' ');
  return bits;
}

constexpr auto roots = [] {
  constexpr auto named = names("ATEST", "CBO", "CBX", "CTEST", "IGZ", "MTEST", "NTEST", "PTEST", "ZBZX",
                               "ZEXIT", "ZIEXT", "ZTEST", "ZTST", "ZVV", "ZXIET", "ZZK", "ZAZZT", "ZBZZT",
                               "ZCZZT", "ZJZZT", "ZVZZC", "ZVZZT", "ZWZZT", "ZXZZT");
  // The others are 01 to 12 followed by one of these.
  constexpr std::string_view letters = "ANPVZ";
  constexpr std::size_t numbers = 12;
  std::array<std::uint64_t, named.size() + numbers * letters.size()> all{};
  std::size_t count = 0;
  for (const std::string_view root : named) all[count++] = packed(root);
  for (std::size_t number = 1; number <= numbers; ++number) {
    for (const char letter : letters) {
      const std::array root{static_cast<char>('0' + number / 10), static_cast<char>('0' + number % 10),
                            letter};
      all[count++] = packed({root.data(), root.size()});
    }
  }
  return all;
}();

}  // namespace

bool lists(std::uint64_t root_bits) { return std::ranges::find(roots, root_bits) != roots.end(); }

constinit const std::array<bool, std::size_t{1} << slot_bits> slots = [] {
  std::array<bool, std::size_t{1} << slot_bits> taken{};
  for (const std::uint64_t root : roots) taken[slot_of(root)] = true;
  return taken;
}();

}  // namespace test_symbols

bool names_test_symbol(const EventBody& body) {
  const auto is_test_series = [](const auto& security) {
    const auto* symbol = std::get_if<OptionSymbol>(&security);
    return symbol != nullptr && is_test_symbol(*symbol);
  };
  const Instrument* instrument = instrument_of(body);
  if (instrument == nullptr) return false;
  const auto* strategy = std::get_if<Strategy>(instrument);
  return strategy != nullptr ? std::ranges::any_of(strategy->legs, is_test_series, &Leg::security)
                             : is_test_series(*instrument);
}

}  // namespace tapewatch
