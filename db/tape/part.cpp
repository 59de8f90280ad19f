#include "db/tape/part.hpp"

#include "model/digest.hpp"

namespace tapewatch::tape {

template <>
inline constexpr int field_count<Stream> = 4;
template <>
inline constexpr int field_count<PartFooter> = 16;

std::string part_name(const PartFooter& footer) {
  const std::string place =
      footer.real_path + footer.path.substr(std::min(footer.outer_path.size(), footer.path.size()));
  return name_prefix(footer.sha256) + "-" +
         sha256_hex(place).substr(0, 8).append(extension_of(FileKind::part));
}

std::string pack_footer(const PartFooter& footer) {
  std::string content;
  pack(content, footer);
  return content;
}

PartFooter unpack_part_footer(std::string_view content) { return unpack<PartFooter>(content); }

Part::Part(std::shared_ptr<const TapeFile> opened) : file(std::move(opened)) {
  file->read(file->footer(), [&](std::string_view content) {
    footer = unpack_part_footer(content);
    footer_digest = sha256_hex(content);
  });
}

void Part::verify() const {
  std::string unused;
  for (const std::vector<Chunk>* pieces : {&footer.content, &footer.whole_packets}) {
    for (const Chunk piece : *pieces) file->read(piece, unused);
  }
  for (const Lane& lane : footer.lanes) {
    for (const Slice& slice : lane.slices) {
      file->read(slice.rows, unused);
      file->read(slice.arrivals, unused);
      for (const DirectoryEntry& entry : file->read(slice.directory, read_directory))
        file->read(entry.block, unused);
    }
  }
}

}  // namespace tapewatch::tape
