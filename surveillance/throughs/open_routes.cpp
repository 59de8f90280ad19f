#include "surveillance/throughs/open_routes.hpp"

#include <algorithm>
#include <cassert>

namespace tapewatch {

OpenRoutes::Place OpenRoutes::place_of(const Open& open) const {
  const Order& order = open.route.order;
  return {settings_.group_of(order.member), open.series, open.route.venue, order.side, *order.price};
}

void OpenRoutes::put(Open open) {
  const Order& order = open.route.order;
  if (open.filled >= order.size) return;
  sizes_[place_of(open)] += order.size - open.filled;
  std::vector<Open>& named = by_name_[Name(order.member, order.id)];
  named.push_back(std::move(open));
}

template <typename Message>
std::optional<OpenRoutes::Open> OpenRoutes::take(const Message& message) {
  if (by_name_.empty()) return std::nullopt;
  const auto named = by_name_.find(Name(message.member, message.id));
  if (named == by_name_.end()) return std::nullopt;
  const auto found = std::ranges::find_if(named->second, [&](const Open& open) {
    return message.routed_to.value_or(open.route.venue) == open.route.venue;
  });
  if (found == named->second.end()) return std::nullopt;

  Open open = std::move(*found);
  named->second.erase(found);
  if (named->second.empty()) by_name_.erase(named);
  const auto size = sizes_.find(place_of(open));
  assert(size != sizes_.end() && size->second >= open.route.order.size - open.filled);
  size->second -= open.route.order.size - open.filled;
  if (size->second == 0) sizes_.erase(size);
  return open;
}

void OpenRoutes::add(const Route& route, SeriesId series) {
  const Order& order = route.order;
  if (order.tif == TimeInForce::ioc || !order.price) return;
  take(Cancel{order.id, order.member, route.venue});
  put({route, series});
}

void OpenRoutes::on_cancel(const Cancel& cancel) { take(cancel); }

void OpenRoutes::on_report(const Report& report) {
  if (report.state == ReportState::cancelled || report.state == ReportState::rejected) take(report);
  if (report.state != ReportState::fill) return;
  if (std::optional<Open> open = take(report)) {
    open->filled += report.size.value_or(0);
    put(std::move(*open));
  }
}

std::optional<Route> OpenRoutes::on_replace(const Replace& replace) {
  std::optional<Open> open = take(replace);
  if (!open) return std::nullopt;
  Order& order = open->route.order;
  const bool reaches_further = replace.price && beyond(order.side, *replace.price, *order.price);
  const Quantity already_sent = reaches_further ? open->filled : order.size;
  if (!replace.new_id.empty()) order.id = replace.new_id;
  order.price = replace.price.value_or(*order.price);
  order.size = replace.size.value_or(order.size);

  Route added = open->route;
  added.order.size -= already_sent;
  put(std::move(*open));
  return added.order.size > 0 ? std::optional(std::move(added)) : std::nullopt;
}

Quantity OpenRoutes::size_at(const std::string& member, SeriesId series, Venue venue, Side side,
                             Price price) const {
  const auto size = sizes_.find(Place(settings_.group_of(member), series, venue, side, price));
  return size == sizes_.end() ? 0 : size->second;
}

}  // namespace tapewatch
