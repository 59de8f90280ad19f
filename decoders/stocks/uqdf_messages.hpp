#pragma once

#include "decoders/stocks/stock_news.hpp"

namespace tapewatch::stocks {

/// When the processor sent the message. Nothing if it does not start with UQDF's header.
std::optional<Timestamp> uqdf_time(std::string_view message);

/// A whole message. Nothing for one that is not a quote, a band, a trading action or a short-sale
/// restriction. Throws Malformed.
std::optional<StockNews> read_uqdf_message(std::string_view message);

}  // namespace tapewatch::stocks
