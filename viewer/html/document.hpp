#pragma once

#include "viewer/html/markup.hpp"

namespace tapewatch::viewer {

/// A served page has the keyboard script and may send forms. A file has neither.
enum class Medium : std::uint8_t { served, file };

/// Allows the document's own stylesheet and script, by their digests, and nothing from anywhere else.
std::string content_security_policy(Medium medium);

/// A whole document, which needs no other file.
std::string html_document(Medium medium, std::string_view title, const Markup& body);

}  // namespace tapewatch::viewer
