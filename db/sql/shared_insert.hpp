#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>

#include "db/sql/bulk_insert.hpp"

namespace tapewatch::sql {

/// Takes batches from any number of threads. One that finds the connection in use leaves its batch to the
/// thread that has it, and goes back to its own work.
class SharedInsert {
 public:
  explicit SharedInsert(const Connection& connection) : connection_(connection) {}

  /// Every batch has been inserted once no call of it is under way.
  BatchSink sink() {
    return [this](RowBatch&& batch) { add(std::move(batch)); };
  }

 private:
  static constexpr std::size_t max_waiting = 32;

  void add(RowBatch&& batch);

  const Connection& connection_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::deque<RowBatch> waiting_;
  bool is_in_use_ = false;
};

}  // namespace tapewatch::sql
