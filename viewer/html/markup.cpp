#include "viewer/html/markup.hpp"

#include <cassert>

#include <absl/strings/str_replace.h>

#include "model/text.hpp"

namespace tapewatch::viewer {

Markup::Markup(std::string_view text) : html_(printable(text)) {
  if (html_.find_first_of("&<>\"'") == std::string::npos) return;
  absl::StrReplaceAll({{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}},
                      &html_);
}

Markup Markup::lines(std::string_view text) {
  Markup all;
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    all += join(text.substr(0, end), verbatim("\n"));
    text.remove_prefix(end + 1);
  }
  return all += text;
}

Markup Markup::verbatim(Literal html) {
  Markup markup;
  markup.html_ = html.text;
  return markup;
}

Markup& Markup::operator+=(const Markup& more) {
  html_ += more.html_;
  return *this;
}

Tag::Tag(InertName name, std::string_view classes) : name_(name.text) {
  if (!classes.empty()) append_attribute("class", classes);
}

Tag& Tag::set(InertName attribute, std::string_view value) {
  append_attribute(attribute.text, value);
  return *this;
}

Tag& Tag::set(InertName attribute, std::int64_t value) { return set(attribute, std::to_string(value)); }

Tag& Tag::to(const Url& url) {
  append_attribute(name_ == "form" ? "action" : "href", url.text());
  return *this;
}

void Tag::append_attribute(std::string_view attribute, std::string_view value) {
  attributes_.append(" ").append(attribute).append("=\"").append(Markup(value).html_).append("\"");
}

Markup Tag::around(const Markup& content) const {
  const bool is_void = name_ == "input" || name_ == "meta";
  assert(!is_void || content.empty());
  Markup element;
  element.html_.append("<").append(name_).append(attributes_).append(">").append(content.html_);
  if (!is_void) element.html_.append("</").append(name_).append(">");
  return element;
}

}  // namespace tapewatch::viewer
