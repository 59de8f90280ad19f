#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace tapewatch {

/// The name that an underlying shares with the roots that trade on it, as far as names can tell:
/// SDS for SDS1, QQQ for 2QQQ, BRKB for BRK.B, SPX for SPXW.
std::string class_family(std::string_view root_or_underlying);
/// `root_bits` is as in OptionSymbol.
std::string class_family_of_root(std::uint64_t root_bits);

}  // namespace tapewatch
