#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace tapewatch::test {

/// The dice for one step of a random table. Smaller values make simpler steps, so cases shrink well.
using Dice = std::array<std::uint16_t, 8>;

/// `symmetric` leaves out what is not its own mirror image: floors, stock sales, simple market
/// orders and legs with a missing side. Its prices stay clear of the Order Monitor.
enum class FlowKind : std::uint8_t { symmetric, everything };

std::string random_table(const std::vector<Dice>& steps, FlowKind kind);

}  // namespace tapewatch::test
