#include "engine/market/series_index.hpp"

namespace tapewatch {

void SeriesIndex::insert(const OptionSymbol& symbol, SeriesId id) {
  // Kept sparse, because each step of a probe is a branch that the processor cannot predict.
  if (++size_ * 3 > mask_) rebuild(bits_ + 1);
  slot_of(symbol, hash(symbol)) = {symbol.root_and_expiry_bits(), symbol.strike_and_right_bits(), id};
}

void SeriesIndex::rebuild(unsigned bits) {
  const std::size_t old_count = slots() == nullptr ? 0 : mask_ + 1;
  const PageBuffer old = std::exchange(memory_, PageBuffer(sizeof(Slot) << bits));
  bits_ = bits;
  mask_ = (std::size_t{1} << bits) - 1;
  for (std::size_t i = 0; i < old_count; ++i) {
    if (const Slot& slot = old.as<Slot>()[i]; !slot.is_empty())
      slot_of(slot.symbol(), hash(slot.symbol())) = slot;
  }
}

}  // namespace tapewatch
