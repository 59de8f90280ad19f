#pragma once

#include "engine/market/feed_health.hpp"

namespace tapewatch {

/// The kinds of data that a run's inputs held.
struct Coverage {
  /// Of venues other than the home venue, or the NBBO.
  bool away_quotes = false;
  bool any_quotes = false;
  bool prints = false;
  bool orders = false;
  bool reports = false;
  bool notices = false;
  bool attributed_notices = false;
  bool routes = false;
  /// Whether any print had a sale condition that is known.
  bool sale_conditions = false;
  /// Whether such a print, or a member's ISO, came in a series that had away quotes.
  bool prints_beside_quotes = false;
  bool isos_beside_quotes = false;

  void note(const Event& event);
  /// A feed that was captured covers its kind of data even on a day when it carried none.
  void note(const FeedHealth& health);
};

}  // namespace tapewatch
