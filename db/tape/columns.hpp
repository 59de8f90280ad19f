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

/// May be used again after clear().
class ColumnWriter {
 public:
  /// For what is not a column. It is read back in turn with the columns.
  std::string& head() { return head_; }

  template <typename Number>
  void add(const std::vector<Number>& numbers) {
    const auto large = std::ranges::count_if(numbers, [](Number each) { return each >= column_escape; });
    const unsigned shift = static_cast<std::size_t>(large) > numbers.size() / 8 ? 8 : 0;
    if (shift > 0) std::ranges::transform(numbers, add_plane(numbers.size()), low_byte<Number>);
    std::ranges::transform(numbers, add_plane(numbers.size()), [shift](Number each) {
      return low_byte(std::min<Number>(each >> shift, column_escape));
    });
    excess_.clear();
    for (const Number each : large > 0 ? std::span(numbers) : std::span<const Number>()) {
      if (each >> shift >= column_escape) put_number(excess_, (each >> shift) - column_escape);
    }
    put_number(head_, shift);
    put_text(head_, excess_);
  }

  /// The chunk's content, valid until the next change.
  std::vector<std::string_view> sections();
  void clear();

 private:
  template <typename Number>
  static char low_byte(Number number) {
    return static_cast<char>(number);
  }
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
