#include "db/sql/shared_insert.hpp"

#include <absl/cleanup/cleanup.h>

namespace tapewatch::sql {

void SharedInsert::add(RowBatch&& batch) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return !is_in_use_ || waiting_.size() < max_waiting; });
  waiting_.push_back(std::move(batch));
  if (std::exchange(is_in_use_, true)) return;
  const absl::Cleanup release = [&] {
    if (!lock) lock.lock();
    is_in_use_ = false;
    changed_.notify_all();
  };
  while (!waiting_.empty()) {
    const RowBatch next = std::move(waiting_.front());
    waiting_.pop_front();
    changed_.notify_all();
    lock.unlock();
    next.insert(connection_);
    lock.lock();
  }
}

}  // namespace tapewatch::sql
