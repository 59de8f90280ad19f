#pragma once

#include "model/exchange_record.hpp"
#include "samples/simulator/wire/fix_session.hpp"

// MIAX's FIX dialect, as the default `fix.*` settings read it. Options must be given by symbol.

namespace tapewatch::encode {

/// FIX can only buy a strategy's legs as listed, so a sale becomes a purchase of the reversed legs.
/// Any other order is unchanged. The functions below take orders in this form.
Order as_fix_states_it(Order order);

FixMessage fix_order(const Order& order);
FixMessage fix_cross(const Cross& cross);
FixMessage fix_cancel(const Order& order, std::string_view request_id);
FixMessage fix_replace(std::string_view original_id, const Order& successor);

/// What an execution report holds besides the Report.
struct FixExecution {
  std::int64_t execution_id = 0;
  std::int64_t exchange_order_id = 0;
  /// The order's totals, with this report counted.
  Quantity filled = 0;
  Quantity open = 0;
  Timestamp time;
  /// The id of the order that this one replaced.
  std::string replaces;
};

FixMessage fix_report(const Report& report, const FixExecution& execution);

}  // namespace tapewatch::encode
