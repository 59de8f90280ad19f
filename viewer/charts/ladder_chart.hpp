#pragma once

#include "db/read/auction_detail.hpp"
#include "viewer/html/markup.hpp"

namespace tapewatch::viewer {

/// The price of each cLEP step against the cNBBO at its start. A long ladder is drawn around this auction's
/// step.
Markup ladder_chart(const AuctionDetail& detail);

}  // namespace tapewatch::viewer
