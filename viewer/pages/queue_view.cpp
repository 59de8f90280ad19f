#include "viewer/pages/queue_view.hpp"

#include <algorithm>
#include <array>

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include "model/error.hpp"
#include "model/text.hpp"
#include "viewer/pages/links.hpp"

namespace tapewatch::viewer {
namespace {

struct FilterField {
  std::string_view parameter;
  std::string AlertFilterText::*text;
};

constexpr std::array filter_fields{
    FilterField{"label", &AlertFilterText::label},
    FilterField{"date", &AlertFilterText::date},
    FilterField{"from", &AlertFilterText::from},
    FilterField{"to", &AlertFilterText::to},
    FilterField{"detector", &AlertFilterText::detector},
    FilterField{"member", &AlertFilterText::member},
    FilterField{"underlying", &AlertFilterText::underlying},
    FilterField{"status", &AlertFilterText::status},
    FilterField{"min-score", &AlertFilterText::min_score},
};

AlertOrder parse_alert_order(std::string_view text) {
  if (const auto order = from_name<AlertOrder>(text.empty() ? "score" : text)) return *order;
  throw UsageError(fmt::format("sort: {} is not one of: {}", in_quotes(text), all_names<AlertOrder>()));
}

}  // namespace

std::string value_of(const Parameters& parameters, std::string_view name) {
  const auto found = parameters.find(name);
  return found == parameters.end() ? "" : found->second;
}

std::optional<std::int64_t> ordinal_of(const Parameters& parameters, std::string_view name) {
  constexpr std::int64_t most = 1'000'000'000;
  const std::string text = value_of(parameters, name);
  if (text.empty()) return std::nullopt;
  const std::optional<std::int64_t> value = parse_integer(text);
  if (value && *value >= 1 && *value <= most) return value;
  throw UsageError(
      fmt::format("{}: {} is not a whole number from 1 to {}", name, in_quotes(text), with_commas(most)));
}

QueueView QueueView::from(const Parameters& parameters, std::initializer_list<std::string_view> others) {
  QueueView view{.order = parse_alert_order(value_of(parameters, "sort"))};
  for (const auto& [parameter, value] : parameters) {
    const auto* field = std::ranges::find(filter_fields, parameter, &FilterField::parameter);
    if (field != filter_fields.end()) {
      view.filter.*field->text = value;
    } else if (parameter != "sort" && std::ranges::count(others, parameter) == 0) {
      const auto write = [](std::string* out, const FilterField& each) { *out += each.parameter; };
      throw UsageError(fmt::format("{} is not a filter; use one of: {}", in_quotes(parameter),
                                   absl::StrJoin(filter_fields, ", ", write)));
    }
  }
  return view;
}

Url QueueView::url(Route route) const {
  Url url(route);
  for (const FilterField& field : filter_fields) url = url.with(field.parameter, filter.*field.text);
  return url.with("sort", order == AlertOrder::score ? "" : name(order));
}

QueueView QueueView::with(std::string AlertFilterText::*field, std::string value) const {
  QueueView changed = *this;
  changed.filter.*field = std::move(value);
  return changed;
}

Url QueueView::alert_url(Route route, std::string_view alert_id, std::optional<std::int64_t> position) const {
  const Url alert = url(route).with("id", alert_id);
  return position ? alert.with("at", *position) : alert;
}

Url QueueView::page_url(std::int64_t page) const {
  return page > 1 ? url(routes::queue).with("page", page) : url(routes::queue);
}

}  // namespace tapewatch::viewer
