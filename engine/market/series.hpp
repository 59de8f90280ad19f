#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/market_data.hpp"

namespace tapewatch {

/// A dense index for an option series, an undefined product or a stock. It depends on the order of
/// arrival, so no result may depend on its value.
enum class SeriesId : std::uint32_t {};

inline constexpr std::size_t max_series = 5'000'000;

/// A series' terms on the trading date: from its definition, or else the defaults.
struct Series {
  Security security;
  std::string underlying;
  ExerciseStyle style = ExerciseStyle::american;
  Increment increment = Increment::penny;
  std::optional<Price> priority_width;
  bool extended_width = false;
  Timestamp open;
  Timestamp close;
  /// The widest that its market may be, and by default a priority quote.
  Price valid_width;
  /// Whether a definition gave these, and not a default.
  bool has_stated_close = false;
  bool has_stated_style = false;
};

struct UnderlyingState {
  bool halted = false;
  bool short_sale_restricted = false;
  std::optional<Price> band_low;
  std::optional<Price> band_high;
  /// When each of the day's halts began.
  std::vector<Timestamp> halts;
  /// When a status last said that it is open.
  Timestamp opened;
  /// The halt is known only from a stock feed, and so ends when the stock resumes.
  bool halted_with_stock = false;
};

/// How many series a market will hold. Any number fit either way, but a replay of a tape has thousands of
/// markets, and each must be small.
enum class Breadth : std::uint8_t { whole_market, few_classes };

}  // namespace tapewatch
