#include "db/sql/value.hpp"

#include <cstring>

#include "model/text.hpp"

namespace tapewatch::sql {
namespace {

/// The length of a start of the text that has only bytes from 1 to 127, found eight at a time.
std::size_t plain_start(std::string_view text) {
  constexpr std::uint64_t ones = 0x0101'0101'0101'0101;
  std::size_t at = 0;
  for (std::uint64_t word = 0; at + sizeof word <= text.size(); at += sizeof word) {
    std::memcpy(&word, &text[at], sizeof word);
    if (((word | (word - ones)) & ones << 7) != 0) return at;
  }
  while (at < text.size() && static_cast<signed char>(text[at]) > 0) ++at;
  return at;
}

}  // namespace

bool every_client_can_read(std::string_view text) {
  for (std::size_t at = plain_start(text); at < text.size();) {
    const std::size_t length = utf8_character_length(text.substr(at));
    if (length == 0 || text[at] == '\0') return false;
    at += length;
  }
  return true;
}

}  // namespace tapewatch::sql
