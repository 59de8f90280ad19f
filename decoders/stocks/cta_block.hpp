#pragma once

#include "decoders/sequence/unit.hpp"
#include "decoders/wire.hpp"

namespace tapewatch::stocks {

/// A view of one block of the Consolidated Tape Association's feeds, CQS and CTS. Its header is known to be
/// there.
class CtaBlock {
 public:
  static constexpr std::size_t header_bytes = 20;

  /// Whether a datagram of `length` bytes that starts like this is a block of some version.
  static bool starts(std::string_view bytes, std::size_t length);

  explicit CtaBlock(std::string_view bytes) : bytes_(bytes) {}

  unsigned version() const { return static_cast<unsigned char>(bytes_[0]); }
  bool is_supported() const { return version() == 0 || version() == 2; }
  Feed feed() const { return bytes_[3] == 'Q' ? Feed::cqs : Feed::cts; }
  bool is_retransmission() const { return bytes_[4] == 'V'; }
  Timestamp time() const;
  std::string_view messages() const { return bytes_.substr(header_bytes); }
  bool checksum_matches() const;
  /// Whether no other line can carry the same block, as it can a control or administrative one.
  bool is_distinctive() const {
    return messages().size() > 2 && (messages()[2] == 'Q' || messages()[2] == 'T');
  }

  /// Its place in its line's sequence. The caller fills in where it came from.
  Unit as_unit() const;
  std::uint64_t fingerprint() const { return std::hash<std::string_view>{}(messages()); }

 private:
  std::string_view bytes_;
};

}  // namespace tapewatch::stocks
