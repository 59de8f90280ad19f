#pragma once

#include "viewer/pages/links.hpp"

namespace tapewatch::viewer {

Article auction_page(const Database& db, const Links& links, const StoredAuction& auction);

}  // namespace tapewatch::viewer
