#pragma once

#include <memory>
#include <span>
#include <string>

#include "decoders/input/input_file.hpp"

namespace tapewatch {

/// What a zstd, gzip, xz, bzip2 or lz4 file decompresses to.
class Decompressor {
 public:
  /// Null if the file is none of them. `start` is the piece already taken from it.
  static std::unique_ptr<Decompressor> open(InputFile& file, std::string_view start);
  virtual ~Decompressor() = default;

  /// Fills the buffer unless the content ends first. Throws Error if a limit is passed.
  virtual std::size_t read(std::span<char> buffer) = 0;

  /// Such as "zstd".
  virtual std::string_view compression() const = 0;

  /// Why the content ended before the file did, if it did.
  const std::string& damage() const { return damage_; }

 protected:
  std::string damage_;
};

}  // namespace tapewatch
