#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "db/tape/bytes.hpp"

// Lists of numbers, laid out for zstd's byte-wise code. A chunk of them is a head, as text, and then planes.
//
// A column is one plane with a byte for each number, or two if many are large: the low bytes, and then the
// rest. A byte of 255 in its last plane means 255 or more, and the excess is in the head.

namespace tapewatch::tape {

inline constexpr unsigned column_escape = 255;

template <std::size_t Count>
auto blank_columns(std::size_t length) {
  std::array<std::vector<std::uint64_t>, Count> columns;
  for (std::vector<std::uint64_t>& column : columns) column.resize(length);
  return columns;
}

/// May be used again after clear().
class ColumnWriter {
 public:
  /// For what is not a column. It is read back in turn with the columns.
  std::string& head() { return head_; }

  template <typename Number>
  void add(const std::vector<Number>& numbers) {
    std::size_t large = 0;
    char* const low = add_plane(numbers.size());
    for (char* byte = low; const Number each : numbers) {
      *byte++ = static_cast<char>(std::min<Number>(each, column_escape));
      large += each >= column_escape ? 1 : 0;
    }
    const unsigned shift = large > numbers.size() / 8 ? 8 : 0;
    if (shift > 0) {
      std::ranges::transform(numbers, low, [](Number each) { return static_cast<char>(each); });
      std::ranges::transform(numbers, add_plane(numbers.size()), [](Number each) {
        return static_cast<char>(std::min<Number>(each >> 8, column_escape));
      });
    }
    excess_.clear();
    const std::string_view last = std::string_view(planes_).substr(planes_.size() - numbers.size());
    for (std::size_t at = 0; large > 0 && (at = last.find(static_cast<char>(column_escape), at)) != last.npos;
         ++at)
      put_number(excess_, (numbers[at] >> shift) - column_escape);
    put_number(head_, shift);
    put_text(head_, excess_);
  }

  /// The chunk's content, valid until the next change.
  std::vector<std::string_view> sections();
  void clear();

 private:
  char* add_plane(std::size_t bytes);

  std::string head_;
  std::string framed_head_;
  std::string excess_;
  std::string planes_;
  std::vector<std::size_t> plane_ends_;
};

class Column {
 public:
  Column() = default;
  Column(const char* low, const char* high, std::string_view excess)
      : low_(low), high_(high), excess_(excess) {}

  /// Ask for each index once, in order. Throws Malformed.
  std::uint64_t at(std::size_t index) {
    std::uint64_t number = static_cast<unsigned char>(high_[index]);
    if (number == column_escape) [[unlikely]] {
      number += take_number(excess_);
    }
    return low_ == nullptr ? number : number << 8 | static_cast<unsigned char>(low_[index]);
  }

 private:
  const char* low_ = nullptr;
  const char* high_ = nullptr;
  std::string_view excess_;
};

/// Views a chunk's content. Throws Malformed.
class ColumnReader {
 public:
  explicit ColumnReader(std::string_view content) : planes_(content), head_(take_text(planes_)) {}

  std::string_view& head() { return head_; }
  Column take(std::uint64_t count) {
    const char* low = take_number(head_) > 0 ? take_bytes(planes_, count).data() : nullptr;
    return {low, take_bytes(planes_, count).data(), take_text(head_)};
  }

 private:
  std::string_view planes_;
  std::string_view head_;
};

}  // namespace tapewatch::tape
