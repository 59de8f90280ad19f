#pragma once

#include <optional>

#include "decoders/sequence/unit.hpp"
#include "decoders/wire.hpp"

namespace tapewatch::opra {

/// A view of one transmission block, whose header is known to be there.
class Block {
 public:
  static constexpr std::size_t header_bytes = 21;

  /// Whether a datagram of `length` bytes that starts like this is a block of some version.
  static bool starts(std::string_view bytes, std::size_t length) {
    if (bytes.size() < header_bytes || bytes[3] != 'O' || (bytes[4] != ' ' && bytes[4] != 'V')) return false;
    // The pad byte that makes a block even is not always counted in its size.
    const std::size_t stated = load_big<std::uint16_t>(&bytes[1]);
    return stated >= header_bytes && (stated == length || stated + 1 == length);
  }

  explicit Block(std::string_view bytes) : bytes_(bytes) {}

  unsigned version() const { return static_cast<unsigned char>(bytes_[0]); }
  bool is_supported() const { return version() == 5 || version() == 6; }
  static Feed feed() { return Feed::opra; }
  bool is_retransmission() const { return bytes_[4] == 'V'; }
  bool is_overnight() const { return bytes_[5] != 0; }
  std::uint32_t sequence() const { return load_big<std::uint32_t>(&bytes_[6]); }
  std::uint8_t message_count() const { return static_cast<std::uint8_t>(bytes_[10]); }
  Timestamp time() const {
    return Timestamp(std::chrono::seconds(load_big<std::uint32_t>(&bytes_[11])) +
                     Duration(load_big<std::uint32_t>(&bytes_[15])));
  }
  /// Version 5 numbers blocks, and version 6 messages.
  std::uint16_t width() const { return version() == 5 ? std::uint16_t{1} : std::uint16_t{message_count()}; }
  std::string_view messages() const { return bytes_.substr(header_bytes); }

  bool checksum_matches() const;

  /// Whether no other line can carry the same block, as it can a control or administrative one.
  bool is_distinctive() const {
    return messages().size() > 1 && messages()[1] != 'H' && messages()[1] != 'C';
  }

  /// Of its messages, by which two streams are seen to be one line. Never zero, and the same in every
  /// release.
  std::uint32_t fingerprint() const;

  /// Its place in its line's sequence. The caller fills in where it came from.
  Unit as_unit() const;

 protected:
  std::string_view bytes_;
};

}  // namespace tapewatch::opra
