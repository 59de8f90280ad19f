#pragma once

#include <string>

#include "model/market_data.hpp"
#include "samples/simulator/wire/frames.hpp"

namespace tapewatch::encode {

/// Builds the blocks of CQS's first line, each of one long quote, and numbers them.
class CqsLine {
 public:
  static constexpr Address publisher{{192, 0, 2, 4}, 45'000};
  static constexpr std::array<Address, 2> groups{{{{224, 0, 203, 0}, 45'000}, {{224, 0, 203, 128}, 45'000}}};

  /// A stock's quote that is itself the NBBO.  Its sizes must be round lots.
  std::string block(const Quote& best, Timestamp time);
  /// Both of an underlying's bands.
  std::string block(const Status& bands, Timestamp time);

 private:
  std::string long_quote(const std::string& symbol, char status, const BySide<Level>& sides, char nbbo,
                         Timestamp time);

  std::uint32_t last_sequence_ = 0;
};

}  // namespace tapewatch::encode
