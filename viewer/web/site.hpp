#pragma once

#include "viewer/web/message.hpp"

namespace tapewatch::viewer {

/// The viewer's routes. Each request opens the database afresh, so any thread may ask, and a day
/// replayed meanwhile shows at once.
struct Site {
  std::string database_path;
  /// The name that the review form starts with.
  std::string reviewer;

  /// For a request that has passed the Gate. A failure is a page that says why.
  Response respond(const Request& request) const;
};

}  // namespace tapewatch::viewer
