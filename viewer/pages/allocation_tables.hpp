#pragma once

#include "db/read/auction_detail.hpp"
#include "viewer/pages/links.hpp"

namespace tapewatch::viewer {

/// Who supplied the auction by the model's account, in the order of priority.
Markup allocation_by_tier(const Links& links, const AuctionDetail& detail);

/// The model's figures and the exchange's side by side, or whichever of them the inputs give.
Markup model_beside_record(const Links& links, const AuctionDetail& detail);

}  // namespace tapewatch::viewer
