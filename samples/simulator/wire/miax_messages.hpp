#pragma once

#include <string>
#include <string_view>

#include "model/exchange_record.hpp"
#include "model/market_data.hpp"

// The messages of ToM, cToM, AIS and MOR. An instrument or a leg must be a ProductId or a StrategyId,
// which also chooses between a message's simple and complex forms. Other ids must be decimal numbers.

namespace tapewatch::encode {

struct MiaxMessage {
  char type = 0;
  /// What follows the time.
  std::string body;
};

enum class SystemStatus : char { start = 'S', end = 'C' };

/// `version` names the feed, as in "TOM1.3".
MiaxMessage miax_message(std::string_view version, SystemStatus status);
MiaxMessage miax_message(const SeriesDefinition& series);
MiaxMessage miax_message(const StrategyDefinition& strategy);
/// Both sides, as firm or in a strategy's stated condition, in the compact form where the values allow it.
MiaxMessage miax_message(const Quote& quote);
MiaxMessage miax_message(const Trade& trade);
MiaxMessage miax_message(const AuctionNotice& notice);
MiaxMessage miax_message(const BookOrder& order, TimeInForce tif);
MiaxMessage miax_close_message(const BookOrder& order);

/// The number of a ProductId or a StrategyId.
std::uint32_t miax_id(const Instrument& instrument);
/// Zero for an absent id.
std::uint64_t decimal_id(std::string_view id);
/// The digit that FIX tag 204 and MOR share.
char origin_code(Origin origin);

}  // namespace tapewatch::encode
