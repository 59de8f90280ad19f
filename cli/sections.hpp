#pragma once

#include <iosfwd>
#include <string_view>

#include "db/output/listing.hpp"

namespace tapewatch {

/// Several named listings as one result: tables or CSV one after another, or one JSON object.
class Sections {
 public:
  Sections(std::ostream& out, ListFormat format) : out_(out), format_(format) {}

  /// An empty section shows only in JSON.
  void add(std::string_view title, const Columns& columns, std::vector<Cells> rows);
  void finish();

 private:
  std::ostream& out_;
  ListFormat format_;
  bool first_ = true;
};

}  // namespace tapewatch
