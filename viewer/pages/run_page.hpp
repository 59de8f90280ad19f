#pragma once

#include "viewer/pages/links.hpp"

namespace tapewatch::viewer {

/// What a run read, what it could not use, and all that is needed to reproduce it. Throws NotFound.
Article run_page(const Database& db, const Links& links, std::int64_t run_id);

}  // namespace tapewatch::viewer
