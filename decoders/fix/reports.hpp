#pragma once

#include "decoders/fix/fields.hpp"
#include "model/exchange_record.hpp"
#include "model/settings.hpp"

// What the exchange sends. The readers throw Malformed.

namespace tapewatch::fix {

/// An execution report (35=8).
Report read_report(Fields fields, const FixSettings& settings);

/// A manual trade, or the cancel or correction of a trade (35=UCC).
Report read_trade_change(Fields fields, const FixSettings& settings);

/// The report of a requested cancel carries the request's id, and the order's as the original.
std::string_view reported_order_id(Fields fields, ReportState state);

}  // namespace tapewatch::fix
