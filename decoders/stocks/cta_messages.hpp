#pragma once

#include "decoders/stocks/stock_news.hpp"

namespace tapewatch::stocks {

/// A whole message of CQS or CTS. Nothing for one that is neither a quote nor a trading status. Throws
/// Malformed.
std::optional<StockNews> read_cta_message(std::string_view message);

}  // namespace tapewatch::stocks
