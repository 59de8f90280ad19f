#pragma once

#include <memory>
#include <span>
#include <string>

#include "decoders/input/input_file.hpp"

namespace tapewatch {

/// What a zstd or gzip file decompresses to.
class Decompressor {
 public:
  /// Null if the file is neither. `start` is the piece already taken from it.
  static std::unique_ptr<Decompressor> open(InputFile& file, std::string_view start);
  virtual ~Decompressor() = default;

  /// Fills the buffer unless the content ends first. Throws Error if a limit is passed.
  virtual std::size_t read(std::span<char> buffer) = 0;

  /// "zstd" or "gzip".
  virtual std::string_view compression() const = 0;

  /// Why the content ended before the file did, if it did.
  const std::string& damage() const { return damage_; }

 protected:
  std::string damage_;
};

}  // namespace tapewatch
