#pragma once

#include <memory>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "engine/market/series_index.hpp"
#include "model/settings.hpp"

namespace tapewatch {

/// Gives each security its SeriesId, and knows its terms. Most series are only ever quoted, so terms
/// are worked out when first asked for.
class SeriesTable {
 public:
  SeriesTable(const Settings& settings, Date trading_date);

  // For the quote path. `hashed` is SeriesIndex::hash of the symbol.
  const void* first_read_for(std::size_t hashed) const { return options_.first_read_for(hashed); }
  SeriesId id_of(const OptionSymbol& symbol, std::size_t hashed) {
    const SeriesId* known = options_.find(symbol, hashed);
    return known != nullptr ? *known : add(symbol);
  }

  SeriesId id_of(const Security& security);
  std::optional<SeriesId> find(const Security& security) const;

  bool is_stock(SeriesId id) const { return stocks_.contains(id); }
  const Series& terms(SeriesId id) { return stored_terms(id); }
  /// Is asked of every series that trades, so it keeps no terms.
  Timestamp close_of(SeriesId id) const;
  /// Whether the time is within its trading hours. It keeps no terms either.
  bool is_open(SeriesId id, Timestamp time) const;
  void define(const SeriesDefinition& definition);

  /// The close of a series that has no definition and is in no late class.
  Timestamp regular_close() const { return regular_close_; }

 private:
  SeriesId add(const Security& security);
  Series& stored_terms(SeriesId id);
  Series default_terms(const Security& security) const;
  Price valid_width_of(const std::string& root) const;

  const RuleSettings& rules_;
  Date trading_date_;
  Timestamp open_;
  Timestamp regular_close_;
  SeriesIndex options_;
  absl::flat_hash_map<Security, SeriesId> others_;
  absl::flat_hash_set<SeriesId> stocks_;
  /// By id; empty for what is not an option.
  std::vector<OptionSymbol> symbols_;
  absl::flat_hash_map<SeriesId, std::unique_ptr<Series>> terms_;
};

}  // namespace tapewatch
