#pragma once

#include <string_view>

namespace tapewatch {

/// An input's content, decompressed, from start to end.
class ByteStream {
 public:
  virtual ~ByteStream() = default;

  /// The next piece, valid until the next call. Empty at the end.
  virtual std::string_view next() = 0;
};

}  // namespace tapewatch
