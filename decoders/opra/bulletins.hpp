#pragma once

#include "model/market_data.hpp"

namespace tapewatch::opra {

/// A whole message of a category other than quotes and trades. Throws Malformed.
Bulletin read_bulletin(std::string_view message);

}  // namespace tapewatch::opra
