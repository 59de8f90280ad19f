#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/complex/strategy_matcher.hpp"
#include "engine/simple/series_matcher.hpp"

namespace tapewatch::matching {

/// Where an instrument trades.
struct Listing {
  Matcher* matcher = nullptr;
  /// Whether buying the instrument as written is selling on that matcher.
  bool reversed = false;
};

/// A matcher for every series and strategy that has had an order or a maker's quote, and for their legs.
class Matchers {
 public:
  explicit Matchers(VenueDay& day) : day_(day) {}

  /// Opens a matcher if need be, or says why the instrument cannot be modelled.
  std::variant<Listing, Ruling> open(const Instrument& instrument);
  /// With a null matcher if there is none.
  Listing find(const Instrument& instrument) const;
  SeriesMatcher* find(SeriesId id) const;
  /// Null if the maker has never quoted the series.
  LiveOrder* find_quote(const Instrument& instrument, const std::string& member, Side side) const;

  void on_definition(const SeriesDefinition& definition);
  void on_status(const Status& status);
  /// Takes the state that the home venue's quote gives a strategy, and ignores other quotes.
  void on_strategy_quote(const Quote& quote);

 private:
  SeriesMatcher& open_series(const Security& security);
  std::variant<Listing, Ruling> open_strategy(const Strategy& strategy);

  VenueDay& day_;
  /// By SeriesId, and null for a series that has none.
  std::vector<std::unique_ptr<SeriesMatcher>> series_;
  /// The strategies that each series is a leg of.
  absl::flat_hash_map<SeriesId, std::vector<StrategyMatcher*>> strategies_of_;
  std::vector<std::unique_ptr<StrategyMatcher>> strategies_;
  /// Every spelling seen, and each canonical form.
  absl::flat_hash_map<Strategy, Listing> spellings_;
  absl::flat_hash_map<std::string, std::vector<SeriesId>> by_underlying_;
  /// By canonical form, whether or not it has a matcher yet.
  absl::flat_hash_map<Strategy, std::optional<Phase>> stated_phases_;
};

}  // namespace tapewatch::matching
