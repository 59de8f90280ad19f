#include "decoders/text/unknown_columns.hpp"

#include <algorithm>

#include <absl/strings/match.h>
#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include "decoders/text/encoding.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

/// Whether one letter added, dropped or changed, or two swapped, make one word of the other.
bool differ_by_a_slip(std::string_view a, std::string_view b) {
  while (!a.empty() && !b.empty() && a.front() == b.front()) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  while (!a.empty() && !b.empty() && a.back() == b.back()) {
    a.remove_suffix(1);
    b.remove_suffix(1);
  }
  return std::max(a.size(), b.size()) <= 1 ||
         (a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0]);
}

/// The fields whose absence changes a replay and yet makes no row malformed.
constexpr std::array quietly_missed{
    Column::member,    Column::origin,        Column::bid,    Column::ask,        Column::price,
    Column::condition, Column::tif,           Column::flags,  Column::stock_mark, Column::auction_id,
    Column::trade_id,  Column::contra_member, Column::new_id, Column::underlying, Column::close,
    Column::venue,     Column::size};

}  // namespace

void UnknownColumns::note_row(const Row& row) {
  filled_ |= row.filled();
  const auto is = [&](const char* type) {
    return absl::EqualsIgnoreCase({row[Column::type].data(), row[Column::type].size()}, type);
  };
  if (is("quote") || is("nbbo") || is("mm_quote"))
    expected_.set(static_cast<std::size_t>(Column::bid)).set(static_cast<std::size_t>(Column::ask));
  if (is("order")) expected_.set(static_cast<std::size_t>(Column::price));
}

void UnknownColumns::note_heading(std::string_view heading) {
  const std::string key = folded(heading);
  if (headings_.size() < max_headings && key != "file" && key != "record" && !heading.starts_with('_'))
    headings_.emplace(heading);
}

std::vector<std::string_view> UnknownColumns::fields_like(const std::string& heading) const {
  const std::string key = folded(heading);
  std::vector<std::string_view> fields;
  for (std::size_t index = 0; index < column_count; ++index) {
    const auto column = static_cast<Column>(index);
    const std::string field = folded(name(column));
    const bool is_alike =
        key.find(field) != std::string::npos ||
        (key.size() >= 4 && (field.find(key) != std::string::npos || differ_by_a_slip(key, field))) ||
        (column == Column::flags &&
         (key.starts_with("iso") || key.ends_with("iso") || key.find("flag") != std::string::npos ||
          key.ends_with("inst") || key.starts_with("instruction"))) ||
        (column == Column::condition && key.find("cond") != std::string::npos);
    const bool may_stand_for = expected_[index] || find_column_by_other_name(heading) == column ||
                               (is_alike && std::ranges::count(quietly_missed, column) > 0);
    if (may_stand_for && !filled_[index]) fields.push_back(name(column));
  }
  return fields;
}

std::vector<std::string> UnknownColumns::warnings() const {
  std::vector<std::string> all;
  for (const std::string& heading : headings_) {
    const std::vector<std::string_view> fields = fields_like(heading);
    if (fields.empty()) continue;
    all.push_back(fmt::format("the column {} is not read, and no row gives {}; rename it if it holds that",
                              in_quotes(heading),
                              absl::StrJoin(std::vector<std::string>(fields.begin(), fields.end()), " or ")));
  }
  return all;
}

}  // namespace tapewatch::text
