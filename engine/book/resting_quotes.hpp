#pragma once

#include <algorithm>
#include <cassert>
#include <limits>
#include <vector>

#include "engine/book/quote_side.hpp"

namespace tapewatch::matching {

/// The makers' quotes on one side of a book. They are few and move all the time, so each keeps one slot of an
/// array: a move allocates nothing, sorts nothing and reads no other maker's quote.
class RestingQuotes {
 public:
  /// Behind every price.
  static constexpr Price off_book = Price::from_units(std::numeric_limits<std::int64_t>::max());

  struct Slot {
    /// As best_first() has its price.
    Price key = off_book;
    Quantity size = 0;
    LiveOrder* quote = nullptr;
    Display display = Display::shown;
  };

  explicit RestingQuotes(Side side) : side_(side) {}

  bool empty() const { return best_key_ == off_book; }
  /// In no order, and with those that are off the book.
  const std::vector<Slot>& slots() const { return slots_; }
  /// Whether any would trade at `price`.
  bool reaches(Price price) const { return best_key_ <= best_first(side_, price); }
  std::optional<Price> best_price() const {
    return empty() ? std::nullopt : std::optional(best_first(side_, best_key_));
  }

  void add(QuoteSide& quote) {
    if (!quote.book_slot) {
      quote.book_slot = static_cast<std::uint32_t>(slots_.size());
      slots_.emplace_back().quote = &quote;
    }
    Slot& slot = slots_[*quote.book_slot];
    assert(slot.key == off_book && quote.open > 0);
    slot.key = best_first(side_, *quote.book_price);
    slot.size = quote.open;
    slot.display = quote.display;
    best_key_ = std::min(best_key_, slot.key);
  }

  void remove(const QuoteSide& quote) {
    assert(slots_[*quote.book_slot].key != off_book);
    slots_[*quote.book_slot].key = off_book;
    std::int64_t best = off_book.units();
    for (const Slot& slot : slots_) best = std::min(best, slot.key.units());
    best_key_ = Price::from_units(best);
  }

  void resize(const QuoteSide& quote, Quantity open) { slots_[*quote.book_slot].size = open; }

  std::optional<Level> best() const {
    if (empty()) return std::nullopt;
    Level level{best_first(side_, best_key_)};
    for (const Slot& slot : slots_) level.size += slot.key == best_key_ ? slot.size : 0;
    return level;
  }

  std::optional<Level> best_displayed() const {
    Price key = off_book;
    for (const Slot& slot : slots_) key = std::min(key, slot.display == Display::shown ? slot.key : off_book);
    if (key == off_book) return std::nullopt;
    const Price price = best_first(side_, key);
    return Level{price, displayed_at(price)};
  }

  Quantity displayed_at(Price price) const {
    const Price key = best_first(side_, price);
    Quantity size = 0;
    for (const Slot& slot : slots_) size += slot.key == key && slot.display == Display::shown ? slot.size : 0;
    return size;
  }

 private:
  std::vector<Slot> slots_;
  Price best_key_ = off_book;
  Side side_;
};

}  // namespace tapewatch::matching
