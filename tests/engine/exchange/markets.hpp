#pragma once

#include <string>

// Markets that several tables start from.

namespace tapewatch::test {

/// From SR-EMERALD-2019-14. For A-B the icEBBO is 1.50 x 3.00 and the cNBBO 1.65 x 1.85, so the legs
/// are outside their NBBOs and the collars are 1.40 and 2.10.
inline const std::string collar_market = R"(
  quote A EMERALD 4.00x10 5.00x10
  quote B EMERALD 2.00x10 2.50x10
  quote A CBOE    4.05x10 4.15x10
  quote B CBOE    2.30x10 2.40x10
)";

/// For A-B the dcEBBO and the cNBBO are both 1.00 x 1.10, for 10.
inline const std::string tight_market = R"(
  quote A EMERALD 3.00x10 3.05x10
  quote B EMERALD 1.95x10 2.00x10
)";

/// From SR-EMERALD-2022-25. For A+B the icEBBO is 3.00 x 4.00 and the cNBBO 3.00 x 3.50.
inline const std::string cprime_market = R"(
  quote A EMERALD 1.00x10 1.50x10
  quote B EMERALD 2.00x10 2.50x10
  quote A CBOE    1.00x10 1.30x10
  quote B CBOE    2.00x10 2.20x10
)";

/// From SR-EMERALD-2019-13: the stock at 45, with the 50 put and the 40 call each about 5.
inline const std::string stock_market = R"(
  quote P EMERALD  4.80x10   5.20x10
  quote D EMERALD  4.80x10   5.20x10
  quote X NBBO    44.99x500 45.01x500
)";

}  // namespace tapewatch::test
