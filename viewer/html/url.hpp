#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace tapewatch::viewer {

/// One of the viewer's own paths.
struct Route {
  consteval Route(const char* constant) : path(constant) {
    if (!path.starts_with('/') || path.starts_with("//")) throw "a route is a path on this site";
  }
  std::string_view path;
};

/// A place in the viewer, or in the same document. It cannot name another site or scheme.
class Url {
 public:
  explicit Url(Route route) : text_(route.path) {}
  static Url fragment(std::string_view element_id);

  /// With one more query parameter, unless the value is empty.
  Url with(std::string_view parameter, std::string_view value) const;
  Url with(std::string_view parameter, std::int64_t value) const;

  const std::string& text() const { return text_; }

 private:
  Url() = default;

  std::string text_;
};

std::string percent_encoded(std::string_view text);

}  // namespace tapewatch::viewer
