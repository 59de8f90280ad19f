#pragma once

#include <memory>
#include <span>
#include <string>

#include "decoders/input/input_file.hpp"

namespace tapewatch {

/// A file's content: its bytes, or what they decompress to if they are zstd or gzip.
class Decompressor {
 public:
  static std::unique_ptr<Decompressor> open(InputFile& file);
  virtual ~Decompressor() = default;

  /// Fills the buffer unless the content ends first. Throws Error if a limit is passed.
  virtual std::size_t read(std::span<char> buffer) = 0;

  /// "zstd", "gzip" or nothing.
  virtual std::string_view compression() const = 0;

  /// Why the content ended before the file did, if it did.
  const std::string& damage() const { return damage_; }

 protected:
  std::string damage_;
};

}  // namespace tapewatch
