#pragma once

#include <string>

#include "decoders/byte_stream.hpp"
#include "model/prefetch.hpp"

namespace tapewatch {

/// Takes records from a stream. Only one that straddles two pieces is copied.
class ByteCursor {
 public:
  /// `start` is the piece already taken from `content`.
  ByteCursor(ByteStream& content, std::string_view start) : content_(content), piece_(start) {}

  bool at_end() {
    if (piece_.empty()) piece_ = content_.next();
    return piece_.empty();
  }

  /// Some of what comes next. Empty only at the end.
  std::string_view peek() { return at_end() ? std::string_view() : piece_; }

  /// Fewer bytes only if the content ends first. Valid until the next call.
  std::string_view take(std::size_t length) {
    if (length > piece_.size()) [[unlikely]] {
      return take_across_pieces(length);
    }
    const std::string_view taken(piece_.data(), length);
    piece_.remove_prefix(length);
    // The piece may have been written on another core.
    prefetch_beyond(taken.data(), length);
    return taken;
  }

 private:
  std::string_view take_across_pieces(std::size_t length);

  ByteStream& content_;
  std::string_view piece_;
  std::string joined_;
};

}  // namespace tapewatch
