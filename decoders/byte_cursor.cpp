#include "decoders/byte_cursor.hpp"

namespace tapewatch {

std::string_view ByteCursor::take_across_pieces(std::size_t length) {
  joined_.clear();
  while (joined_.size() < length && !at_end()) {
    const std::string_view part = piece_.substr(0, length - joined_.size());
    joined_ += part;
    piece_.remove_prefix(part.size());
  }
  return joined_;
}

}  // namespace tapewatch
