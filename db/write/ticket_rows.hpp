#pragma once

#include "db/write/row_context.hpp"

namespace tapewatch {

/// Stores each ticket once, when an outcome first names it.
class TicketRows {
 public:
  explicit TicketRows(RowContext& context) : context_(context), rows_(context.db(), "ticket_rows") {}

  /// The ticket's row, or NULL for none.
  sql::Value row_of(const TicketRef& ticket);
  void flush() { rows_.flush(); }

 private:
  static constexpr std::size_t least_sweep_size = 4096;

  RowId write(const Ticket& ticket);
  void forget_finished_tickets();

  RowContext& context_;
  sql::BulkInsert rows_;
  /// Holding a ticket keeps its address from being used again. At most twice the live tickets.
  absl::flat_hash_map<TicketRef, RowId> written_;
  std::size_t sweep_size_ = least_sweep_size;
};

}  // namespace tapewatch
