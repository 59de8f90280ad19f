#pragma once

#include <memory>

#include "db/tape/lane.hpp"

namespace tapewatch::tape {

/// Where some of a part's rows were sent, and how their blocks were marked.
struct Stream {
  std::uint32_t address = 0;
  std::uint16_t port = 0;
  std::uint8_t version = 0;
  bool is_overnight = false;

  bool operator==(const Stream&) const = default;
};

/// The footer of a part, which keeps one input. It depends on no other input, and on no setting but the
/// filter. The quotes of a capture's OPRA blocks are in lanes, and all else is as the file had it.
struct PartFooter {
  /// As it was given.
  std::string path;
  /// The file that holds it, and its place there if that is an archive. Inputs are read in this order.
  std::string outer_path;
  std::uint64_t member = 0;
  /// Of that file: in full, with links followed.
  std::string real_path;

  // As in InputEnding.
  std::string sha256;
  std::uint64_t bytes = 0;
  std::string wrapping;
  std::string damage;

  /// Decompressed, in pieces. Of a capture, only the start.
  std::vector<Chunk> content;
  std::uint64_t content_bytes = 0;

  // The rest is of a capture.
  std::string filter;
  std::uint64_t packet_count = 0;
  /// Why its packets ended before its content did.
  std::string packets_damage;
  /// The packets that are in no lane, in pieces.
  std::vector<Chunk> whole_packets;
  std::vector<Stream> streams;
  std::vector<Lane> lanes;
};

/// The names of the parts of all inputs that have these bytes start so.
inline std::string name_prefix(const std::string& sha256) { return sha256.substr(0, 24); }
std::string part_name(const PartFooter& footer);

std::string pack_footer(const PartFooter& footer);
/// Throws Malformed.
PartFooter unpack_part_footer(std::string_view content);

struct Part {
  explicit Part(std::shared_ptr<const TapeFile> opened);

  /// Throws Error unless every chunk is sound.
  void verify() const;

  std::shared_ptr<const TapeFile> file;
  PartFooter footer;
  /// Differs between two parts even of one input, since they need not be sliced alike.
  std::string footer_digest;
};

using Parts = std::vector<std::shared_ptr<const Part>>;

}  // namespace tapewatch::tape
