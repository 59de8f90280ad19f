#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/market/series.hpp"
#include "model/exchange_record.hpp"
#include "model/order_flow.hpp"
#include "model/settings.hpp"

namespace tapewatch {

/// The members' orders that may be resting on other venues, by their own records.
class OpenRoutes {
 public:
  explicit OpenRoutes(const Settings& settings) : settings_(settings) {}

  void add(const Route& route, SeriesId series);
  void on_cancel(const Cancel& cancel);
  void on_report(const Report& report);
  /// If the replace gives a route a more aggressive price, the whole of it as if newly sent. If it only adds
  /// size, that size.
  std::optional<Route> on_replace(const Replace& replace);

  /// What the member's group has open at that price.
  Quantity size_at(const std::string& member, SeriesId series, Venue venue, Side side, Price price) const;

 private:
  struct Open {
    Route route;
    SeriesId series{};
    Quantity filled = 0;
  };
  using Name = std::pair<std::string, std::string>;

  using Place = std::tuple<std::string, SeriesId, Venue, Side, Price>;

  void put(Open open);
  template <typename Message>
  std::optional<Open> take(const Message& message);
  Place place_of(const Open& open) const;

  const Settings& settings_;
  /// By member and id. Sessions with different venues may use the same id.
  absl::flat_hash_map<Name, std::vector<Open>> by_name_;
  absl::flat_hash_map<Place, Quantity> sizes_;
};

}  // namespace tapewatch
