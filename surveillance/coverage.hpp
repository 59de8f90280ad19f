#pragma once

#include "engine/market/feed_health.hpp"

namespace tapewatch {

/// The kinds of data that a run's inputs held.
struct Coverage {
  /// Of venues other than the home venue.
  bool away_quotes = false;
  bool any_quotes = false;
  bool prints = false;
  bool orders = false;
  bool reports = false;
  bool notices = false;
  bool attributed_notices = false;

  void note(const Event& event);
  /// A feed that was captured covers its kind of data even on a day when it carried none.
  void note(const FeedHealth& health);
};

}  // namespace tapewatch
