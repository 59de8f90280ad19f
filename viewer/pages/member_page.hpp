#pragma once

#include "viewer/pages/links.hpp"

namespace tapewatch::viewer {

/// A member across all the days of one label. Throws NotFound if nothing names it.
Article member_page(const Database& db, const std::string& label, const std::string& member);

}  // namespace tapewatch::viewer
