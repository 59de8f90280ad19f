#pragma once

#include "db/timeline/timeline.hpp"
#include "viewer/pages/links.hpp"

// Both show a bounded number of entries, and say so if there are more. They throw as read_timeline() does.

namespace tapewatch::viewer {

Article timeline_page(const Database& db, const Links& links, TimelineQuery query);

/// The part that one run tells, as a table for another page.
Markup timeline_of_run(const Database& db, const Links& links, std::int64_t run_id, TimelineQuery query);

}  // namespace tapewatch::viewer
