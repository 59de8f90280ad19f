#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>
#include <vector>

#include "model/page_buffer.hpp"
#include "model/prefetch.hpp"

namespace tapewatch {

/// Keeps copies of packets for the short while that they wait their turn. Copies are laid end to end
/// in pages, and a page is used again once all its copies are dropped.
class BytePool {
 public:
  /// At most 64 KiB, and not empty.
  std::string_view keep(std::string_view bytes) {
    if (bytes.size() > static_cast<std::size_t>(page_end_ - free_)) [[unlikely]] {
      turn_page();
    }
    ++page_of(free_).copies;
    // A write that misses the cache holds up every later one.
    prefetch_beyond(free_, bytes.size());
    std::memcpy(free_, bytes.data(), bytes.size());
    free_ += bytes.size();
    return {free_ - bytes.size(), bytes.size()};
  }

  void drop(std::string_view copy) {
    // Copies are read in about the order that they were made, by when they have left the cache.
    prefetch_beyond(copy.data(), copy.size());
    unuse(page_of(copy.data()));
  }

  std::size_t bytes_held() const { return (page_count_ - spare_.size()) * page_bytes; }

 private:
  static constexpr std::size_t page_bytes = std::size_t{128} << 10;

  /// At the start of each page, which is aligned to its size.
  struct Page {
    /// The page being filled counts as one more.
    std::size_t copies;
  };

  static Page& page_of(const char* inside) {
    const char* start = inside - reinterpret_cast<std::uintptr_t>(inside) % page_bytes;
    return *reinterpret_cast<Page*>(const_cast<char*>(start));
  }

  void unuse(Page& page) {
    if (--page.copies == 0) spare_.push_back(&page);
  }

  void turn_page();

  std::vector<PageBuffer> memory_;
  std::vector<Page*> spare_;
  std::size_t page_count_ = 0;
  char* free_ = nullptr;
  char* page_end_ = nullptr;
};

}  // namespace tapewatch
