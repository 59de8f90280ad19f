#include "db/read/alert_filter.hpp"

#include <algorithm>
#include <set>

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include "model/error.hpp"
#include "model/text.hpp"
#include "surveillance/registry.hpp"

namespace tapewatch {
namespace {

template <typename T>
std::optional<T> parse_filter(std::string_view filter, std::string_view text, T (*parse)(std::string_view)) {
  if (trim(text).empty()) return std::nullopt;
  try {
    return parse(trim(text));
  } catch (const Malformed& error) {
    throw UsageError(fmt::format("{}: {}", filter, error.what()));
  }
}

void parse_range_end(std::string_view filter, std::string_view text, std::optional<Date>& date,
                     std::optional<Timestamp>& time) {
  if (text.find(':') == std::string_view::npos) {
    date = parse_date_filter(filter, text);
  } else {
    time = parse_time_filter(filter, text);
    date = eastern_date(*time);
  }
}

void parse_period(const AlertFilterText& text, AlertFilter& filter) {
  parse_range_end("from", text.from, filter.first_date, filter.since);
  parse_range_end("to", text.to, filter.last_date, filter.until);
  const auto backwards = [](const auto& first, const auto& last) { return first && last && *first > *last; };
  if (backwards(filter.first_date, filter.last_date) || backwards(filter.since, filter.until)) {
    throw UsageError(fmt::format("from {} is later than to {}", in_quotes(text.from), in_quotes(text.to)));
  }
  const std::optional<Date> date = parse_date_filter("date", text.date);
  if (!date) return;
  if (backwards(filter.first_date, date) || backwards(date, filter.last_date)) {
    throw UsageError(fmt::format("date {} is outside the range that from and to give", format_date(*date)));
  }
  filter.first_date = filter.last_date = date;
}

/// The database may also hold alerts of detectors that were added from outside this program.
void check_detector_name(const Database& db, const std::string& detector) {
  const std::vector<std::string> built_in = detector_names();
  if (detector.empty() || std::ranges::find(built_in, detector) != built_in.end()) return;
  std::set<std::string> known(built_in.begin(), built_in.end());
  for (auto row = db.query("SELECT DISTINCT detector FROM queue_rows"); row.next();) {
    known.insert(row.take<std::string>());
  }
  if (known.contains(detector)) return;
  throw UsageError(
      fmt::format("{} is not a detector; use one of: {}", in_quotes(detector), absl::StrJoin(known, ", ")));
}

int parse_min_score(std::string_view text) {
  const auto score = text.empty() ? 0 : parse_integer(text);
  if (!score || *score < 0 || *score > 100) {
    throw UsageError(fmt::format("min-score: {} is not a whole number from 0 to 100", in_quotes(text)));
  }
  return static_cast<int>(*score);
}

}  // namespace

std::optional<Date> parse_date_filter(std::string_view filter, std::string_view text) {
  return parse_filter(filter, text, parse_date);
}

std::optional<Timestamp> parse_time_filter(std::string_view filter, std::string_view text) {
  return parse_filter(filter, text, parse_time);
}

AlertFilter parse_alert_filter(const Database& db, const AlertFilterText& text) {
  AlertFilter filter{.detector = to_lower(trim(text.detector)),
                     .member = text.member,
                     .underlying = to_upper(trim(text.underlying)),
                     .unreviewed = to_lower(text.status) == "unreviewed",
                     .min_score = parse_min_score(trim(text.min_score))};
  parse_period(text, filter);
  if (!text.status.empty() && !filter.unreviewed) filter.status = parse_review_status(text.status);
  if (!text.label.empty()) filter.label = text.label;
  check_label(db, filter.label);
  check_detector_name(db, filter.detector);
  return filter;
}

}  // namespace tapewatch
