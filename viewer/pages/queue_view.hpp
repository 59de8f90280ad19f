#pragma once

#include "db/read/alert_queue.hpp"
#include "viewer/html/url.hpp"

namespace tapewatch::viewer {

/// The fields of a query string or a form.
using Parameters = std::map<std::string, std::string, std::less<>>;

/// Empty if it is absent.
std::string value_of(const Parameters& parameters, std::string_view name);
/// Absent if it is. Throws UsageError unless it is a whole number from 1 to a billion.
std::optional<std::int64_t> ordinal_of(const Parameters& parameters, std::string_view name);

/// The queue as an analyst has filtered and sorted it. It travels in the URL, to an alert and back.
struct QueueView {
  static constexpr std::int64_t page_size = 50;

  AlertFilterText filter;
  AlertOrder order = AlertOrder::score;

  /// Throws UsageError for a bad order, and for a parameter that is neither a filter nor one of `others`:
  /// a misspelt filter must not pass for a match.
  static QueueView from(const Parameters& parameters, std::initializer_list<std::string_view> others);

  Url url(Route route) const;
  QueueView with(std::string AlertFilterText::*field, std::string value) const;
  /// The alert, as the one at this position of the queue, counted from 1.
  Url alert_url(Route route, std::string_view alert_id, std::optional<std::int64_t> position) const;
  Url page_url(std::int64_t page) const;
};

}  // namespace tapewatch::viewer
