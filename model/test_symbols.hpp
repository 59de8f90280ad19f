#pragma once

#include <array>
#include <cstdint>

#include "model/event.hpp"

// The symbols that OPRA and the exchanges keep for tests, which run in the live feeds at any time of day.

namespace tapewatch {
namespace test_symbols {

bool lists(std::uint64_t root_bits);

constexpr unsigned slot_bits = 12;
constexpr std::size_t slot_of(std::uint64_t root_bits) {
  return root_bits * 0x9e3779b97f4a7c15 >> (64 - slot_bits);
}
/// True in the slot of each test symbol. It spares nearly every quote the search.
extern const std::array<bool, std::size_t{1} << slot_bits> slots;

}  // namespace test_symbols

inline bool is_test_symbol(const OptionSymbol& symbol) {
  return test_symbols::slots[test_symbols::slot_of(symbol.root_bits())] &&
         test_symbols::lists(symbol.root_bits());
}

/// Whether the event is about one.
bool names_test_symbol(const EventBody& body);

}  // namespace tapewatch
