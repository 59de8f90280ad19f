#pragma once

#include "viewer/pages/links.hpp"
#include "viewer/pages/queue_view.hpp"

namespace tapewatch::viewer {

/// Pages count from 1, and one past the end is the last. Throws UsageError for a bad filter.
Article queue_page(const Database& db, const QueueView& view, std::int64_t page);

/// The filters as they were typed, and what is wrong with them.
Article refused_queue_page(const Database& db, const QueueView& view, std::string_view problem);

}  // namespace tapewatch::viewer
