#include "db/tape/columns.hpp"

namespace tapewatch::tape {

char* ColumnWriter::add_plane(std::size_t bytes) {
  planes_.resize(planes_.size() + bytes);
  plane_ends_.push_back(planes_.size());
  return planes_.data() + planes_.size() - bytes;
}

std::vector<std::string_view> ColumnWriter::sections() {
  // A code table takes more than it saves on fewer bytes.
  constexpr std::size_t least_section_bytes = 192;
  framed_head_.clear();
  put_text(framed_head_, head_);
  std::vector<std::string_view> sections{framed_head_};
  std::size_t start = 0;
  for (const std::size_t end : plane_ends_) {
    if (end == start || (end - start < least_section_bytes && end != planes_.size())) continue;
    sections.emplace_back(planes_.data() + start, end - start);
    start = end;
  }
  return sections;
}

void ColumnWriter::clear() {
  head_.clear();
  planes_.clear();
  plane_ends_.clear();
}

}  // namespace tapewatch::tape
