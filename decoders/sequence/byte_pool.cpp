#include "decoders/sequence/byte_pool.hpp"

namespace tapewatch {

void BytePool::turn_page() {
  if (page_end_ != nullptr) unuse(page_of(page_end_ - 1));
  if (spare_.empty()) {
    char* memory = memory_.emplace_back(PageBuffer::huge_page_bytes).as<char>();
    for (std::size_t at = 0; at < PageBuffer::huge_page_bytes; at += page_bytes, ++page_count_) {
      spare_.push_back(&page_of(memory + at));
    }
  }
  Page* page = spare_.back();
  spare_.pop_back();
  page->copies = 1;
  free_ = reinterpret_cast<char*>(page + 1);
  page_end_ = reinterpret_cast<char*>(page) + page_bytes;
}

}  // namespace tapewatch
