#include "viewer/html/url.hpp"

#include <absl/strings/ascii.h>
#include <fmt/core.h>

namespace tapewatch::viewer {

Url Url::fragment(std::string_view element_id) {
  Url url;
  url.text_ = "#" + percent_encoded(element_id);
  return url;
}

Url Url::with(std::string_view parameter, std::string_view value) const {
  Url longer = *this;
  if (value.empty()) return longer;
  const char separator = text_.find('?') == std::string::npos ? '?' : '&';
  longer.text_ += fmt::format("{}{}={}", separator, percent_encoded(parameter), percent_encoded(value));
  return longer;
}

Url Url::with(std::string_view parameter, std::int64_t value) const {
  return with(parameter, std::to_string(value));
}

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    if (absl::ascii_isalnum(byte) || c == '-' || c == '_' || c == '.') {
      encoded += c;
    } else {
      encoded += fmt::format("%{:02X}", byte);
    }
  }
  return encoded;
}

}  // namespace tapewatch::viewer
