#include "model/page_buffer.hpp"

#include <cstdint>
#include <new>

#include <sys/mman.h>

namespace tapewatch {

PageBuffer::PageBuffer(std::size_t bytes) {
  const bool huge = bytes % huge_page_bytes == 0;
  // A huge page must be aligned to its size, so map one more and give back the ends.
  const std::size_t slack = huge ? huge_page_bytes : 0;
  void* mapped = mmap(nullptr, bytes + slack, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  memory_ = mapped;
  bytes_ = bytes;
  if (!huge) return;

  char* start = static_cast<char*>(mapped);
  const std::size_t lead = -reinterpret_cast<std::uintptr_t>(start) % huge_page_bytes;
  if (lead > 0) munmap(start, lead);
  munmap(start + lead + bytes, slack - lead);
  memory_ = start + lead;
  madvise(memory_, bytes, MADV_HUGEPAGE);
  // A page that is first read is the shared page of zeros, which many kernels split at the first write.
  for (std::size_t at = 0; at < bytes; at += huge_page_bytes) as<volatile char>()[at] = 0;
}

PageBuffer::~PageBuffer() {
  if (memory_ != nullptr) munmap(memory_, bytes_);
}

}  // namespace tapewatch
