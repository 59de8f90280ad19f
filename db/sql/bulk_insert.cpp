#include "db/sql/bulk_insert.hpp"

namespace tapewatch::sql {

BatchSink insert_at_once(const Connection& connection) {
  return [&connection](RowBatch&& batch) { batch.insert(connection); };
}

void BulkInsert::add(std::span<const Value> row) {
  batch_.add(row);
  if (batch_.bytes() >= batch_bytes) flush();
}

void BulkInsert::flush() {
  if (batch_.bytes() > 0) sink_(batch_.take());
}

}  // namespace tapewatch::sql
