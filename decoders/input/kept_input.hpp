#pragma once

#include <memory>
#include <string>

#include "decoders/byte_stream.hpp"
#include "decoders/capture/packet.hpp"

namespace tapewatch {

/// What reading a file to its end shows of the file itself.
struct InputEnding {
  /// Of the file as stored.
  std::string sha256;
  std::uint64_t bytes = 0;
  /// What follows its format's name, such as ", zstd, in tar".
  std::string wrapping;
  /// Why the content ended before the file did, if it did.
  std::string damage;
};

/// An input as a tape keeps it. It reads as the file did, which need no longer exist.
class KeptInput {
 public:
  virtual ~KeptInput() = default;

  virtual InputEnding ending() const = 0;
  virtual std::uint64_t content_bytes() const = 0;
  /// Decompressed. Of a capture, only the start, which shows its format.
  virtual std::unique_ptr<ByteStream> content() const = 0;
  virtual std::unique_ptr<PacketStream> packets() const = 0;
};

}  // namespace tapewatch
