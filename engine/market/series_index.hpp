#pragma once

#include "engine/market/series.hpp"
#include "model/page_buffer.hpp"

namespace tapewatch {

/// Option symbol to SeriesId. A general hash map keeps its control bytes apart from its slots, which
/// costs two cache misses a lookup; this open-addressed table costs one, and that can be prefetched.
class SeriesIndex {
 public:
  SeriesIndex() { rebuild(initial_bits); }

  static std::size_t hash(const OptionSymbol& symbol) {
    constexpr std::uint64_t odd_a = 0x9e3779b97f4a7c15;
    constexpr std::uint64_t odd_b = 0xd6e8feb86659fd93;
    const std::uint64_t mixed = symbol.root_and_expiry_bits() * odd_a + symbol.strike_and_right_bits();
    return (mixed ^ mixed >> 32) * odd_b >> 32;
  }

  /// What to prefetch. The caller does that itself, because GCC drops a call that only prefetches.
  const void* first_read_for(std::size_t hashed) const { return slots() + (hashed & mask_); }

  /// Null if the symbol is not there.
  const SeriesId* find(const OptionSymbol& symbol, std::size_t hashed) const {
    const Slot& slot = slot_of(symbol, hashed);
    return slot.is_empty() ? nullptr : &slot.id;
  }

  /// The symbol must not be present.
  void insert(const OptionSymbol& symbol, SeriesId id);

 private:
  static constexpr unsigned initial_bits = 8;

  struct Slot {
    std::uint64_t root_and_expiry;
    std::uint32_t strike_and_right;
    SeriesId id;

    bool is_empty() const { return root_and_expiry == 0; }
    OptionSymbol symbol() const { return OptionSymbol::from_bits(root_and_expiry, strike_and_right); }
  };

  Slot* slots() const { return memory_.as<Slot>(); }

  /// The symbol's slot, or the empty one where it belongs.
  Slot& slot_of(const OptionSymbol& symbol, std::size_t hashed) const {
    for (std::size_t at = hashed & mask_;; at = (at + 1) & mask_) {
      Slot& slot = slots()[at];
      if (slot.symbol() == symbol || slot.is_empty()) return slot;
    }
  }

  void rebuild(unsigned bits);

  PageBuffer memory_;
  unsigned bits_ = 0;
  std::size_t mask_ = 0;
  std::size_t size_ = 0;
};

}  // namespace tapewatch
