#pragma once

#include "viewer/html/markup.hpp"

// The files of this folder, which the build copies into assets.cpp.in.

namespace tapewatch::viewer {

Markup stylesheet();
Markup keyboard_script();
/// docs/glossary.md.
std::string_view glossary_text();

}  // namespace tapewatch::viewer
