#include "engine/simple/unpublished_tops.hpp"

#include <algorithm>

namespace tapewatch::matching {
namespace {

// OPRA does not state the customers' size.
bool shows_same_level(const std::optional<Level>& a, const std::optional<Level>& b) {
  return a && b ? a->price == b->price && a->size == b->size : a.has_value() == b.has_value();
}

}  // namespace

void UnpublishedTops::note(const std::optional<Level>& top, Timestamp now) {
  if (tops_.empty() || !shows_same_level(tops_.back().level, top)) {
    if (tops_.size() == max_tops) tops_.erase(tops_.begin());
    tops_.push_back({top});
  }
  tops_.back().last_stood = now;
}

bool UnpublishedTops::accounts_for(const std::optional<Level>& published, Timestamp since) {
  const auto described = std::ranges::find_if(tops_, [&](const Top& top) {
    return top.last_stood >= since && shows_same_level(top.level, published);
  });
  const bool found = described != tops_.end();
  tops_.erase(tops_.begin(), described);
  return found;
}

}  // namespace tapewatch::matching
