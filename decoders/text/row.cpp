#include "decoders/text/row.hpp"

#include <cstring>

#include <fmt/core.h>

#include "model/error.hpp"

namespace tapewatch::text {
namespace {

using PackedLength = std::uint32_t;
constexpr std::size_t packed_header_bytes = 1 + sizeof(PackedLength);

}  // namespace

void pack_cell(std::string& packed, Column column, std::string_view text) {
  std::array<char, packed_header_bytes> header{static_cast<char>(column)};
  const auto length = static_cast<PackedLength>(text.size());
  std::memcpy(&header[1], &length, sizeof length);
  packed.append(header.data(), header.size()).append(text);
}

Row::Row(std::string_view packed) {
  while (!packed.empty()) {
    PackedLength length = 0;
    std::memcpy(&length, &packed[1], sizeof length);
    cells_[static_cast<unsigned char>(packed[0])] = packed.substr(packed_header_bytes, length);
    filled_[static_cast<unsigned char>(packed[0])] = length > 0;
    packed.remove_prefix(packed_header_bytes + length);
  }
}

void refuse_cell(Column column, std::string_view cause) {
  throw Malformed(fmt::format("{}: {}", name(column), cause));
}

}  // namespace tapewatch::text
