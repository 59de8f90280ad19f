#pragma once

#include "viewer/html/markup.hpp"
#include "viewer/pages/queue_view.hpp"

namespace tapewatch::viewer {

/// The form that filters the queue, filled in from the view.
Markup queue_filters(const Database& db, const QueueView& view);

}  // namespace tapewatch::viewer
