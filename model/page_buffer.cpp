#include "model/page_buffer.hpp"

#include <cstdint>
#include <cstring>
#include <new>

#include <sys/mman.h>

namespace tapewatch {
namespace {

constexpr std::align_val_t cache_line_alignment{64};

}  // namespace

PageBuffer::PageBuffer(std::size_t bytes) : bytes_(bytes) {
  if (bytes % huge_page_bytes != 0) {
    memory_ = std::memset(::operator new(bytes, cache_line_alignment), 0, bytes);
    return;
  }
  // A huge page must be aligned to its size, so map one more and give back the ends.
  void* mapped =
      mmap(nullptr, bytes + huge_page_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  char* start = static_cast<char*>(mapped);
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(start) % huge_page_bytes;
  if (lead > 0) munmap(start, lead);
  munmap(start + lead + bytes, huge_page_bytes - lead);
  memory_ = start + lead;
  madvise(memory_, bytes, MADV_HUGEPAGE);
  // A page that is first read is the shared page of zeros, which many kernels split at the first write.
  for (std::size_t at = 0; at < bytes; at += huge_page_bytes) as<volatile char>()[at] = 0;
}

PageBuffer::~PageBuffer() {
  if (memory_ == nullptr) return;
  if (bytes_ % huge_page_bytes == 0) {
    munmap(memory_, bytes_);
  } else {
    ::operator delete(memory_, cache_line_alignment);
  }
}

}  // namespace tapewatch
