#include "viewer/html/widgets.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/text.hpp"

namespace tapewatch::viewer {

std::string words(std::string_view identifier) {
  std::string text(identifier);
  std::ranges::replace(text, '_', ' ');
  return text;
}

std::string capitalised(std::string text) { return text.replace(0, 1, to_upper(text.substr(0, 1))); }

std::string number(std::int64_t value) {
  const auto bits = static_cast<std::uint64_t>(value);
  return value < 0 ? "-" + with_commas(0 - bits) : with_commas(bits);
}

Markup shown(Timestamp time) {
  return join(Tag("span", "tight")(format_date(eastern_date(time))), " ",
              format_time_of_day(eastern_time_of_day(time)));
}

Markup section(std::string_view title, const Markup& content) {
  return content.empty() ? Markup() : Tag("section")(Tag("h2")(title), content);
}

Markup remark(const Markup& text) { return Tag("p", "remark")(text); }

Markup warning(const Markup& text) { return Tag("p", "warning").set("role", "alert")(text); }

Markup badge(std::string_view kind, const Markup& text) {
  return Tag("span", fmt::format("badge {}", kind))(text);
}

Markup link_to(const Url& url, const Markup& text) { return Tag("a").to(url)(text); }

Markup keyed_link(const Url& url, Literal key, const Markup& text) {
  return Tag("a", "button").to(url).set("data-key", key.text)(text, " ", Tag("kbd")(key.text));
}

Markup share_bar(std::int64_t part, std::int64_t whole) {
  constexpr std::int64_t width = 100;
  if (part <= 0 || whole <= 0) return {};
  const std::int64_t length = std::clamp<std::int64_t>(part * width / whole, 1, width);
  return Tag("svg", "bar")
      .set("width", width)
      .set("height", 8)
      .set("aria-hidden", "true")(Tag("rect").set("width", length).set("height", 8)());
}

Markup figure(std::int64_t value, std::string_view meaning) {
  return Tag("span", "figure")(Tag("b")(number(value)), " ", meaning);
}

Markup listed_remark(std::int64_t listed, std::int64_t total, std::string_view things) {
  if (listed >= total) return {};
  return remark(fmt::format("Only the first {} of {} {} are listed.", number(listed), number(total), things));
}

Markup Table::or_else(std::string_view no_rows) const {
  if (rows_.empty()) return no_rows.empty() ? Markup() : remark(no_rows);
  Markup titles;
  for (const Heading& heading : headings_) titles += Tag("th", heading.classes)(heading.title);
  return Tag("table")(Tag("thead")(Tag("tr")(titles)), Tag("tbody")(rows_));
}

void Table::add_row(std::string_view classes, const std::vector<Markup>& cells) {
  Markup row;
  for (std::size_t i = 0; i < cells.size(); ++i) row += Tag("td", headings_[i].classes)(cells[i]);
  rows_ += join(Tag("tr", classes)(row), Markup::verbatim("\n"));
}

}  // namespace tapewatch::viewer
