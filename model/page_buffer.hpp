#pragma once

#include <cstddef>
#include <utility>

namespace tapewatch {

/// Zeroed memory, on huge pages if it fills whole ones and the kernel grants them. The quote path reads
/// hundreds of megabytes at random, and on small pages most of those reads also miss the TLB.
class PageBuffer {
 public:
  static constexpr std::size_t huge_page_bytes = std::size_t{2} << 20;

  PageBuffer() = default;
  /// Throws std::bad_alloc.
  explicit PageBuffer(std::size_t bytes);
  ~PageBuffer();
  PageBuffer(PageBuffer&& other) noexcept { *this = std::move(other); }
  PageBuffer& operator=(PageBuffer&& other) noexcept {
    std::swap(memory_, other.memory_);
    std::swap(bytes_, other.bytes_);
    return *this;
  }

  /// `T` must be a trivial type for which all-zero bytes are a value.
  template <typename T>
  T* as() const {
    return static_cast<T*>(memory_);
  }

 private:
  void* memory_ = nullptr;
  std::size_t bytes_ = 0;
};

}  // namespace tapewatch
