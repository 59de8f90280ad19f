#pragma once

#include <optional>
#include <vector>

#include "model/side.hpp"
#include "model/time.hpp"

namespace tapewatch::matching {

/// The best levels that one side of the known book has shown since the venue last published it. Orders
/// are captured before their effects are, so a new quote may describe any of them.
class UnpublishedTops {
 public:
  /// Beyond this the oldest is forgotten.
  static constexpr std::size_t max_tops = 16;

  /// Call before each change to the book.
  void note(const std::optional<Level>& top, Timestamp now);

  /// Whether a newly published level is exactly one that still stood at `since` or later. Forgets those
  /// that the quote has overtaken.
  bool accounts_for(const std::optional<Level>& published, Timestamp since);

 private:
  struct Top {
    std::optional<Level> level;
    Timestamp last_stood;
  };

  /// Oldest first.
  std::vector<Top> tops_;
};

}  // namespace tapewatch::matching
