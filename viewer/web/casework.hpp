#pragma once

#include "viewer/web/message.hpp"

// Working through the queue: an alert with its review form and its neighbours.

namespace tapewatch::viewer {

Response show_alert(const Database& db, const Request& request, const std::string& reviewer);

/// Appends the posted review and returns to the alert. A refused one comes back in its form, with the reason.
Response post_review(const Database& db, const Request& request);

}  // namespace tapewatch::viewer
