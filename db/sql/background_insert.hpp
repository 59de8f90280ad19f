#pragma once

#include "db/sql/bulk_insert.hpp"
#include "model/batch_worker.hpp"

namespace tapewatch::sql {

/// Inserts batches on a thread of its own. From the first until drain(), the connection is that thread's.
class BackgroundInsert {
 public:
  explicit BackgroundInsert(const Connection& connection)
      : worker_([&connection](const RowBatch& batch) { batch.insert(connection); }) {}

  BatchSink sink() {
    return [this](RowBatch&& batch) { worker_.add_alone(std::move(batch)); };
  }
  void drain() { worker_.drain(); }

 private:
  BatchWorker<RowBatch> worker_;
};

}  // namespace tapewatch::sql
