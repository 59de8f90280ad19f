#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "model/prefetch.hpp"

namespace tapewatch {

/// Hands items, in order and in batches, to a function on a thread of its own. What that function
/// throws comes out of a later add() or drain().
template <typename Item>
class BatchWorker {
 public:
  static constexpr std::size_t batch_size = 1024;
  /// add() waits while this many batches are unfinished.
  static constexpr std::size_t max_batches = 8;

  explicit BatchWorker(std::function<void(const Item&)> consume)
      : consume_(std::move(consume)), thread_([this](const std::stop_token& stop) { work(stop); }) {}

  /// An item that holds much memory counts as `weight` items toward a batch.
  template <typename Argument>
  void add(Argument&& argument, std::size_t weight = 1) {
    filling_.emplace_back(std::forward<Argument>(argument));
    weight_ += weight;
    if (weight_ >= batch_size) hand_over(max_batches - 1);
  }

  /// For an item that is a batch in itself.
  void add_alone(Item&& item) { add(std::move(item), batch_size); }

  /// Waits until every item has been consumed.
  void drain() { hand_over(0); }

 private:
  using Batch = std::vector<Item>;

  static constexpr std::size_t items_prefetched = 4;

  // Finished batches come back whole, so that what they hold is freed by the thread that made it.
  void hand_over(std::size_t most_left) {
    weight_ = 0;
    std::unique_lock lock(mutex_);
    waiting_.push_back(std::exchange(filling_, {}));
    changed_.notify_all();
    changed_.wait(lock, [&] { return failure_ || waiting_.size() <= most_left; });
    if (failure_) std::rethrow_exception(failure_);
    if (finished_.empty()) return;
    filling_ = std::move(finished_.front());
    finished_.pop_front();
    lock.unlock();
    filling_.clear();
  }

  void work(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (!failure_ && changed_.wait(lock, stop, [&] { return !waiting_.empty(); })) {
      Batch& batch = waiting_.front();
      lock.unlock();
      const std::exception_ptr failure = consume_all(batch);
      lock.lock();
      failure_ = failure;
      finished_.push_back(std::move(batch));
      waiting_.pop_front();
      changed_.notify_all();
    }
  }

  std::exception_ptr consume_all(const Batch& batch) {
    try {
      for (std::size_t i = 0; i < batch.size(); ++i) {
        // The batch was written on another core.
        if (i + items_prefetched < batch.size()) prefetch(&batch[i + items_prefetched], sizeof(Item));
        consume_(batch[i]);
      }
      return nullptr;
    } catch (...) {
      return std::current_exception();
    }
  }

  std::function<void(const Item&)> consume_;
  Batch filling_;
  std::size_t weight_ = 0;
  std::mutex mutex_;
  std::condition_variable_any changed_;
  std::deque<Batch> waiting_;
  std::deque<Batch> finished_;
  std::exception_ptr failure_;
  /// Last, so that it starts after the rest exists and stops before the rest is destroyed.
  std::jthread thread_;
};

}  // namespace tapewatch
