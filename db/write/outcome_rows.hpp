#pragma once

#include "db/write/event_numbers.hpp"
#include "db/write/ticket_rows.hpp"

namespace tapewatch {

/// Turns one run's outcomes into rows.
class OutcomeRows {
 public:
  OutcomeRows(RowContext& context, EventNumbers& numbers) : context_(context), numbers_(numbers) {}

  void add(const Outcome& outcome);
  void flush();

 private:
  void write(const OrderEvent& event);
  void write(const Collar& collar);
  void write(const Fill& fill);
  void write(const FillCancelled& cancel);
  /// An auction is stored when it ends.
  void write(const AuctionStarted& /*unused*/) {}
  void write(const Auction& auction);
  void write(const Print& print);
  void write(const Difference& difference);
  void write(const Unlinked& unlinked);
  void write_sighting(RowId subject, std::string_view role, const Sighting& sighting);

  RowContext& context_;
  EventNumbers& numbers_;
  const std::int64_t run_ = context_.run_id();

  TicketRows tickets_{context_};
  sql::BulkInsert events_{context_.sink(), "order_event_rows"};
  sql::BulkInsert collars_{context_.sink(), "collar_rows"};
  sql::BulkInsert fills_{context_.sink(), "fill_rows"};
  sql::BulkInsert fill_cancels_{context_.sink(), "fill_cancel_rows"};
  sql::BulkInsert auctions_{context_.sink(), "auction_rows"};
  sql::BulkInsert responses_{context_.sink(), "response_rows"};
  sql::BulkInsert allocations_{context_.sink(), "allocation_rows"};
  sql::BulkInsert prints_{context_.sink(), "print_rows"};
  sql::BulkInsert print_tickets_{context_.sink(), "print_ticket_rows"};
  sql::BulkInsert differences_{context_.sink(), "difference_rows"};
  sql::BulkInsert unlinked_{context_.sink(), "unlinked_rows"};
  sql::BulkInsert sightings_{context_.sink(), "sighting_rows"};
};

}  // namespace tapewatch
