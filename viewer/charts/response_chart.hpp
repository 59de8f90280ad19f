#pragma once

#include "db/read/auction_detail.hpp"
#include "viewer/html/markup.hpp"

namespace tapewatch::viewer {

/// When each response arrived and how long it stood, against the auction's timer and the close.
Markup response_chart(const AuctionDetail& detail);

}  // namespace tapewatch::viewer
