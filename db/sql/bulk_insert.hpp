#pragma once

#include <functional>

#include "db/sql/row_batch.hpp"

namespace tapewatch::sql {

/// Takes each batch of rows, to insert it at once or on another thread.
using BatchSink = std::function<void(RowBatch&&)>;

BatchSink insert_at_once(const Connection& connection);

/// Gathers whole rows for one table into batches. Rows that are not flushed are lost.
class BulkInsert {
 public:
  /// `table` must outlive the batches.
  BulkInsert(BatchSink sink, std::string_view table, SameKey same_key = SameKey::fails)
      : sink_(std::move(sink)), batch_(table, same_key) {}
  BulkInsert(const Connection& connection, std::string_view table)
      : BulkInsert(insert_at_once(connection), table) {}

  /// Takes a value for each column, in the table's order.
  void add(std::span<const Value> row);
  void add(Values row) { add(std::span<const Value>(row)); }
  void flush();

 private:
  static constexpr std::size_t batch_bytes = std::size_t{200} << 10;

  BatchSink sink_;
  RowBatch batch_;
};

}  // namespace tapewatch::sql
