#pragma once

#include <array>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <string_view>
#include <thread>

#include "decoders/input/decompressor.hpp"
#include "model/page_buffer.hpp"

namespace tapewatch {

/// Reads, digests and decompresses on a thread of its own, into a ring of large buffers.
class ReadAhead {
 public:
  /// `content` must not be touched until this is destroyed.
  explicit ReadAhead(Decompressor& content);
  ~ReadAhead();

  /// The next piece, valid until the next call. Empty at the end. Rethrows the thread's failure.
  std::string_view next();

 private:
  static constexpr std::size_t piece_count = 8;
  static constexpr std::size_t piece_bytes = std::size_t{1} << 20;

  char* piece(std::size_t number) const { return memory_.as<char>() + number % piece_count * piece_bytes; }
  void fill_pieces(Decompressor& content);

  PageBuffer memory_{piece_count * piece_bytes};
  std::array<std::size_t, piece_count> sizes_{};
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t filled_ = 0;
  std::size_t taken_ = 0;
  bool ended_ = false;
  bool stopping_ = false;
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace tapewatch
