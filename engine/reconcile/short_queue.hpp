#pragma once

#include <cassert>

#include <absl/container/inlined_vector.h>

namespace tapewatch::reconcile {

/// A queue that mostly holds an item or two, for which it allocates nothing. An empty std::deque allocates
/// twice.
template <typename Item>
class ShortQueue {
 public:
  bool empty() const { return items_.empty(); }
  std::size_t size() const { return items_.size() - gone_; }
  const Item* begin() const { return items_.data() + gone_; }
  const Item* end() const { return items_.data() + items_.size(); }
  const Item& operator[](std::size_t place) const { return items_[gone_ + place]; }
  const Item& front() const { return (*this)[0]; }

  const Item& push_back(Item item) { return items_.emplace_back(std::move(item)); }

  /// Takes time in proportion to `place`.
  Item take(std::size_t place) {
    assert(place < size());
    Item* const first = items_.data() + gone_;
    Item item = std::move(first[place]);
    std::move_backward(first, first + place, first + place + 1);
    // Closing up only when half have gone keeps the cost for one item constant.
    if (2 * ++gone_ >= items_.size()) {
      items_.erase(items_.begin(), begin());
      gone_ = 0;
    }
    return item;
  }
  Item pop_front() { return take(0); }

 private:
  absl::InlinedVector<Item, 2> items_;
  /// How many at the start have been taken.
  std::size_t gone_ = 0;
};

}  // namespace tapewatch::reconcile
