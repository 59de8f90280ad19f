#include "cli/sections.hpp"

#include <ostream>
#include <utility>

#include "model/text.hpp"

namespace tapewatch {

void Sections::add(std::string_view title, const Columns& columns, std::vector<Cells> rows) {
  if (rows.empty() && format_ != ListFormat::json) return;
  const bool first = std::exchange(first_, false);
  if (format_ == ListFormat::json) {
    out_ << (first ? "{\"" : ",\"") << title << "\": ";
  } else if (!first) {
    out_ << '\n';
  }
  if (format_ == ListFormat::table) out_ << to_upper(title.substr(0, 1)) << title.substr(1) << '\n';
  Listing listing(out_, format_, columns);
  for (Cells& row : rows) listing.add(std::move(row));
  listing.finish();
}

void Sections::finish() {
  if (format_ == ListFormat::json) out_ << (first_ ? "{}\n" : "}\n");
}

}  // namespace tapewatch
