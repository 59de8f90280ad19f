#include "decoders/input/read_ahead.hpp"

namespace tapewatch {

ReadAhead::ReadAhead(Decompressor& content)
    : thread_([this, &content] {
        std::exception_ptr failure;
        try {
          fill_pieces(content);
        } catch (...) {
          failure = std::current_exception();
        }
        const std::lock_guard lock(mutex_);
        failure_ = failure;
        ended_ = true;
        changed_.notify_one();
      }) {}

ReadAhead::~ReadAhead() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  changed_.notify_one();
  thread_.join();
}

void ReadAhead::fill_pieces(Decompressor& content) {
  for (std::size_t number = 0;; ++number) {
    const std::size_t size = content.read({piece(number), piece_bytes});
    if (size == 0) return;
    std::unique_lock lock(mutex_);
    sizes_[number % piece_count] = size;
    ++filled_;
    changed_.notify_one();
    // The last piece taken is still being read.
    changed_.wait(lock, [&] { return stopping_ || filled_ - taken_ < piece_count - 1; });
    if (stopping_) return;
  }
}

std::string_view ReadAhead::next() {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return taken_ < filled_ || ended_; });
  if (taken_ == filled_) {
    if (failure_) std::rethrow_exception(failure_);
    return {};
  }
  const std::size_t number = taken_++;
  changed_.notify_one();
  return {piece(number), sizes_[number % piece_count]};
}

}  // namespace tapewatch
