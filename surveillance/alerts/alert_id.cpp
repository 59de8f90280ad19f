#include "surveillance/alerts/alert_id.hpp"

#include <fmt/core.h>

#include "model/digest.hpp"

namespace tapewatch {

std::string derive_alert_id(std::string_view detector, Date date, Venue venue, std::string_view subject) {
  // Crockford's alphabet, which has no letter that can be taken for a digit.
  constexpr std::string_view alphabet = "0123456789abcdefghjkmnpqrstvwxyz";
  const std::string digest =
      sha256_hex(fmt::format("{}|{}|{}|{}", detector, format_date(date), static_cast<char>(venue), subject));
  const std::uint64_t bits = std::stoull(digest.substr(0, 15), nullptr, 16);
  std::string id;
  for (int shift = 55; shift >= 0; shift -= 5) id += alphabet[bits >> shift & 31];
  return id;
}

std::string joined_subject(std::string_view first, std::string_view second) {
  return fmt::format("{}:{}:{}", first.size(), first, second);
}

}  // namespace tapewatch
