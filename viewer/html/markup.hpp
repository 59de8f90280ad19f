#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "viewer/html/url.hpp"

// The only way to write HTML or SVG. Text is escaped as it becomes Markup, and the names of tags and
// attributes must be known at compile time, so nothing that was read from an input can act as markup.

namespace tapewatch::viewer {

/// Text that is part of the program.
struct Literal {
  consteval Literal(const char* constant) : text(constant) {}
  std::string_view text;
};

/// A name that is refused at compile time if a browser would run or fetch what stands under it.
struct InertName {
  consteval InertName(const char* constant) : text(constant) {
    for (const std::string_view active :
         {"script", "style", "iframe", "href", "src", "action", "formaction"}) {
      if (text == active) throw "this name would let text act";
    }
    if (text.starts_with("on")) throw "event handlers belong in keys.js";
  }
  std::string_view text;
};

class Markup {
 public:
  Markup() = default;
  /// Control characters, direction overrides and invalid UTF-8 are shown as \xNN.
  Markup(std::string_view text);
  Markup(const std::string& text) : Markup(std::string_view(text)) {}
  Markup(const char* text) : Markup(std::string_view(text)) {}

  /// Text that keeps its line breaks.
  static Markup lines(std::string_view text);
  /// Markup that is part of the program.
  static Markup verbatim(Literal html);

  Markup& operator+=(const Markup& more);

  bool empty() const { return html_.empty(); }
  const std::string& html() const { return html_; }

 private:
  friend class Tag;

  std::string html_;
};

template <typename... Part>
Markup join(const Part&... parts) {
  Markup whole;
  ((whole += parts), ...);
  return whole;
}

/// An element under construction: `Tag("td", "number").set("colspan", 2)(content...)`.
class Tag {
 public:
  explicit Tag(InertName name, std::string_view classes = "");

  Tag& set(InertName attribute, std::string_view value);
  Tag& set(InertName attribute, std::int64_t value);
  /// Where a link leads, or a form is sent.
  Tag& to(const Url& url);

  template <typename... Part>
  Markup operator()(const Part&... content) const {
    return around(join(content...));
  }

 private:
  void append_attribute(std::string_view attribute, std::string_view value);
  Markup around(const Markup& content) const;

  std::string_view name_;
  std::string attributes_;
};

}  // namespace tapewatch::viewer
