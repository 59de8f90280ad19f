#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/book/allocation.hpp"

namespace tapewatch::matching {

struct Clearing {
  Price price;
  Quantity volume = 0;
  /// How it was chosen among the prices that trade the most.
  std::string_view choice;
};

/// The one price of a Complex Auction or a cLEP auction, or nothing if no bid meets an offer. Each
/// claim's price is the furthest that it may go. `displayed` is the dcEBBO.
///
/// All of it is assumed: the filings cite Rule 518(d)(6) and do not quote it.
std::optional<Clearing> single_price(const BySide<std::vector<Claim>>& interest, const PriceRange& displayed);

}  // namespace tapewatch::matching
