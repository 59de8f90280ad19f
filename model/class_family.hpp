#pragma once

#include <string>
#include <string_view>

namespace tapewatch {

/// The name that an underlying shares with the roots that trade on it, as far as names can tell:
/// SDS for SDS1, QQQ for 2QQQ, BRKB for BRK.B, SPX for SPXW.
std::string class_family(std::string_view root_or_underlying);

}  // namespace tapewatch
