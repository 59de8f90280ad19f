#pragma once

#include <algorithm>
#include <cassert>
#include <vector>

#include "engine/book/live_order.hpp"

namespace tapewatch::matching {

/// The makers' quotes on one side of a book, best price first. They are few and move all the time, so they
/// lie in one array: a move allocates nothing, and reads no other maker's quote.
class RestingQuotes {
 public:
  struct Entry {
    Price price;
    Quantity size = 0;
    LiveOrder* quote = nullptr;
    Display display = Display::shown;
  };

  bool empty() const { return entries_.empty(); }
  const std::vector<Entry>& entries() const { return entries_; }
  std::optional<Price> best_price() const {
    return empty() ? std::nullopt : std::optional(entries_.front().price);
  }

  void add(LiveOrder& quote) {
    const Price price = *quote.book_price;
    entries_.emplace_back();
    auto place = entries_.end() - 1;
    for (; place != entries_.begin() && beyond(quote.side, price, place[-1].price); --place)
      *place = place[-1];
    *place = {price, quote.open, &quote, quote.display};
  }
  void remove(const LiveOrder& quote) { entries_.erase(find(quote)); }
  void resize(const LiveOrder& quote, Quantity open) { find(quote)->size = open; }

  std::optional<Level> best() const {
    if (empty()) return std::nullopt;
    Level level{entries_.front().price};
    for (const Entry& entry : entries_) level.size += entry.price == level.price ? entry.size : 0;
    return level;
  }

  std::optional<Level> best_displayed() const {
    const auto first = std::ranges::find(entries_, Display::shown, &Entry::display);
    if (first == entries_.end()) return std::nullopt;
    return Level{first->price, displayed_at(first->price)};
  }

  Quantity displayed_at(Price price) const {
    Quantity size = 0;
    for (const Entry& entry : entries_)
      size += entry.price == price && entry.display == Display::shown ? entry.size : 0;
    return size;
  }

 private:
  std::vector<Entry>::iterator find(const LiveOrder& quote) {
    const auto entry = std::ranges::find(entries_, &quote, &Entry::quote);
    assert(entry != entries_.end());
    return entry;
  }

  std::vector<Entry> entries_;
};

}  // namespace tapewatch::matching
