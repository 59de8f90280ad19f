#include "viewer/html/document.hpp"

#include <absl/strings/escaping.h>
#include <fmt/core.h>

#include "model/digest.hpp"
#include "viewer/assets/assets.hpp"

namespace tapewatch::viewer {
namespace {

/// The source expression that allows an element with this content.
std::string allowed_by_digest(const Markup& content) {
  return fmt::format("'sha256-{}'", absl::Base64Escape(absl::HexStringToBytes(sha256_hex(content.html()))));
}

}  // namespace

std::string content_security_policy(Medium medium) {
  const std::string common =
      "default-src 'none'; base-uri 'none'; style-src " + allowed_by_digest(stylesheet());
  if (medium == Medium::file) return common + "; form-action 'none'";
  return fmt::format("{}; script-src {}; form-action 'self'; frame-ancestors 'none'", common,
                     allowed_by_digest(keyboard_script()));
}

std::string html_document(Medium medium, std::string_view title, const Markup& body) {
  Markup head = join(Tag("meta").set("charset", "utf-8")(),
                     Tag("meta").set("name", "viewport").set("content", "width=device-width")());
  Markup script;
  if (medium == Medium::file) {
    head += Tag("meta")
                .set("http-equiv", "Content-Security-Policy")
                .set("content", content_security_policy(medium))();
  } else {
    script = join(Markup::verbatim("<script>"), keyboard_script(), Markup::verbatim("</script>"));
  }
  head += join(Tag("title")(title, " · tapewatch"), Markup::verbatim("<style>"), stylesheet(),
               Markup::verbatim("</style>"));
  return "<!doctype html>\n" +
         Tag("html").set("lang", "en")(Tag("head")(head), Tag("body")(body, script)).html() + "\n";
}

}  // namespace tapewatch::viewer
