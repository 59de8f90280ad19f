#pragma once

#include <array>
#include <optional>
#include <vector>

#include <absl/container/flat_hash_set.h>

#include "model/event.hpp"

namespace tapewatch {

/// A few events that stand for any number. They show a FeedHealth and a Coverage all that the rest would:
/// which kinds each feed carried and from when to when, every gap, and whose reports were captured.
class Witnesses {
 public:
  void note(const Event& event);
  void note_quotes(Feed feed, Timestamp time) {
    note_kind(feed, quote_kind, time, [&] { return Event{.feed = feed, .body = Quote{}}; });
  }

  std::vector<Event> events() const;

 private:
  struct Kind {
    Event example;
    Timestamp first;
    Timestamp last;
  };

  /// Each type has two, since a print counts for more with a known condition and a notice with a member.
  static constexpr std::size_t kinds_per_feed = 2 * std::variant_size_v<EventBody>;
  static inline const std::size_t quote_kind = 2 * EventBody(Quote{}).index();

  template <typename Example>
  void note_kind(Feed feed, std::size_t index, Timestamp time, Example example) {
    std::optional<Kind>& kind = kinds_[static_cast<std::size_t>(feed) * kinds_per_feed + index];
    if (!kind) kind = {example(), time, time};
    kind->first = std::min(kind->first, time);
    kind->last = std::max(kind->last, time);
  }

  std::vector<std::optional<Kind>> kinds_{spellings<Feed>.size() * kinds_per_feed};
  std::vector<Event> listed_;
  absl::flat_hash_set<std::string> reported_to_;
};

}  // namespace tapewatch
