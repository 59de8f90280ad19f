#include "viewer/pages/queue_filters.hpp"

#include <set>

#include "surveillance/registry.hpp"
#include "viewer/pages/parts.hpp"

namespace tapewatch::viewer {
namespace {

Tag filter_input(std::string_view parameter, std::string_view value) {
  return Tag("input").set("name", parameter).set("value", value);
}

Markup kept_parameter(std::string_view parameter, std::string_view value) {
  return value.empty() ? Markup() : filter_input(parameter, value).set("type", "hidden")();
}

/// What was chosen is offered too, so that the form always shows the filter in force.
Markup filter_choice(std::string_view parameter, const std::string& chosen, std::set<std::string> values,
                     const std::function<std::string(const std::string&)>& title_of) {
  values.insert(chosen);
  Markup options;
  for (const std::string& value : values) {
    Tag option("option");
    if (value == chosen) option.set("selected", "");
    options += option.set("value", value)(title_of(value));
  }
  return Tag("select").set("name", parameter)(options);
}

Markup detector_choice(const std::string& chosen) {
  std::set<std::string> detectors{""};
  for (const std::string& detector : detector_names()) detectors.insert(detector);
  return filter_choice("detector", chosen, detectors,
                       [](const std::string& each) { return each.empty() ? "Any" : detector_title(each); });
}

Markup label_choice(const Database& db, const std::string& chosen) {
  std::set<std::string> labels{std::string(main_label)};
  for (const StoredRun& run : visible_runs(db)) labels.insert(run.label);
  if (labels.size() == 1 && chosen.empty()) return {};
  return Tag("label")("Label", filter_choice("label", chosen.empty() ? std::string(main_label) : chosen,
                                             labels, std::identity()));
}

}  // namespace

Markup queue_filters(const Database& db, const QueueView& view) {
  const AlertFilterText& filter = view.filter;
  const auto period = [](std::string_view title, std::string_view parameter, std::string_view value) {
    return Tag("label")(title, filter_input(parameter, value).set("placeholder", "yyyy-mm-dd")());
  };
  return Tag("form", "filters")
      .to(Url(routes::queue))(
          Tag("label")("Member", filter_input("member", filter.member).set("data-key", "f")()),
          Tag("label")("Class", filter_input("underlying", filter.underlying)()),
          Tag("label")("Detector", detector_choice(filter.detector)),
          Tag("label")("Score at least",
                       filter_input("min-score", filter.min_score).set("inputmode", "numeric")()),
          period("Date", "date", filter.date), period("From", "from", filter.from),
          period("To", "to", filter.to), label_choice(db, filter.label),
          kept_parameter("status", filter.status),
          kept_parameter("sort", view.order == AlertOrder::score ? "" : name(view.order)),
          Tag("button", "primary")("Filter"), Tag("a", "button").to(Url(routes::queue))("Clear"));
}

}  // namespace tapewatch::viewer
