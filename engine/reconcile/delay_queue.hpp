#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <utility>

#include "model/time.hpp"

namespace tapewatch::reconcile {

/// Items that each wait for their time, and leave in order of time and then of arrival. It is made
/// for one fixed delay, under which an item nearly always joins at the back.
template <typename Item>
class DelayQueue {
 public:
  Timestamp next_deadline() const { return waiting_.empty() ? never : waiting_.front().first; }
  std::size_t size() const { return waiting_.size(); }
  const Item& operator[](std::size_t place) const { return waiting_[place].second; }

  void push(Timestamp due, Item item) {
    if (waiting_.empty() || waiting_.back().first <= due) {
      waiting_.emplace_back(due, std::move(item));
      return;
    }
    const auto later = std::partition_point(waiting_.begin(), waiting_.end(),
                                            [&](const auto& each) { return each.first <= due; });
    waiting_.emplace(later, due, std::move(item));
  }

  /// The first item, if it is due by `now`.
  std::optional<Item> pop_due(Timestamp now) {
    if (waiting_.empty() || waiting_.front().first > now) return std::nullopt;
    Item item = std::move(waiting_.front().second);
    waiting_.pop_front();
    return item;
  }

 private:
  std::deque<std::pair<Timestamp, Item>> waiting_;
};

}  // namespace tapewatch::reconcile
