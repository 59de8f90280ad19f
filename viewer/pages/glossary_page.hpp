#pragma once

#include "viewer/pages/parts.hpp"

namespace tapewatch::viewer {

/// The tables of docs/glossary.md, each under its heading.
Article glossary_page();

}  // namespace tapewatch::viewer
