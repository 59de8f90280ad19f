#pragma once

#include "db/write/row_context.hpp"

namespace tapewatch {

/// Stores each ticket once, when an outcome first names it.
class TicketRows {
 public:
  explicit TicketRows(RowContext& context) : context_(context), rows_(context.sink(), "ticket_rows") {}

  /// The ticket's row, or NULL for none.
  sql::Value row_of(const TicketRef& ticket);
  void flush() { rows_.flush(); }

 private:
  RowId write(const Ticket& ticket);

  RowContext& context_;
  sql::BulkInsert rows_;
  Memo<RowId>::Owner owner_;
};

}  // namespace tapewatch
