#pragma once

#include <span>
#include <string>
#include <utility>

#include "decoders/capture/datagram.hpp"
#include "decoders/opra/block.hpp"
#include "model/kept_quotes.hpp"
#include "model/option_quote.hpp"

namespace tapewatch::opra {

/// Takes the routine quotes out of a sound block. Fills in one of `quotes` for each message, with no symbol
/// if it is not such a quote, and lists those others in `other_messages`. False if the block must stay whole,
/// because it has no such quote or because how it is read depends on the blocks before it.
bool take_out_quotes(const Block& block, std::span<OptionQuote> quotes, std::string& other_messages);

/// What is left of such a block, which is enough to give it its place in its line.
class ThinBlock : public Block {
 public:
  struct Fields {
    Endpoint to;
    std::uint8_t version = 0;
    bool is_overnight = false;
    std::uint32_t sequence = 0;
    std::uint8_t message_count = 0;
    Timestamp time;
    /// Zero if it was not kept.
    std::uint32_t fingerprint = 0;
    RowPlace row;
  };

  /// Replaces `bytes`.
  static void write(std::string& bytes, const Fields& fields, std::string_view other_messages);
  /// Takes the first of some other messages, with its position in its block. Throws Malformed.
  static std::pair<unsigned, std::string_view> take_other_message(std::string_view& rest, unsigned version);

  using Block::Block;

  // It was checked before it was thinned.
  static bool starts(std::string_view /*bytes*/, std::size_t /*length*/) { return true; }
  static bool checksum_matches() { return true; }

  bool is_distinctive() const { return fingerprint() != 0; }
  std::uint32_t fingerprint() const { return load_little<std::uint32_t>(&bytes_[fingerprint_at]); }
  Endpoint destination() const {
    return {load_little<std::uint32_t>(&bytes_[address_at]), load_little<std::uint16_t>(&bytes_[port_at])};
  }
  RowPlace row() const {
    RowPlace place;
    std::memcpy(&place, &bytes_[row_at], sizeof place);
    return place;
  }
  std::string_view other_messages() const { return bytes_.substr(others_at); }
  Unit as_unit() const {
    return {.sequence = sequence(),
            .width = width(),
            .messages = message_count(),
            .is_thin = true,
            .stated = time(),
            .bytes = bytes_};
  }

 private:
  // These follow a header like any block's. They are never stored.
  static constexpr std::size_t fingerprint_at = header_bytes;
  static constexpr std::size_t address_at = fingerprint_at + 4;
  static constexpr std::size_t port_at = address_at + 4;
  static constexpr std::size_t row_at = port_at + 2;
  static constexpr std::size_t others_at = row_at + sizeof(RowPlace);
};

}  // namespace tapewatch::opra
