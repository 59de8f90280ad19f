#include "engine/simple/maker_quotes.hpp"

namespace tapewatch::matching {

StandingQuote* MakerQuotes::find(const std::string& member) const {
  for (const auto& [name, quote] : makers_) {
    if (*name == member) return quote.get();
  }
  return nullptr;
}

StandingQuote* MakerQuotes::find_kept(const std::string& member) const {
  for (const auto& [name, quote] : makers_) {
    if (name == &member) return quote.get();
  }
  return nullptr;
}

StandingQuote& MakerQuotes::add(const std::string& member) {
  makers_.push_back({&member, std::make_unique<StandingQuote>(matcher_, series_, member)});
  return *makers_.back().quote;
}

void MakerQuotes::set_underlying(const std::string& underlying) {
  if (underlying == series_.underlying) return;
  for (const auto& [name, quote] : makers_) {
    for (const Side side : both_sides) (*quote)[side].ticket();
  }
  series_.underlying = underlying;
}

}  // namespace tapewatch::matching
