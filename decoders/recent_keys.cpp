#include "decoders/recent_keys.hpp"

namespace tapewatch {

bool RecentKeys::Generation::contains(Key key) {
  for (; !waiting.empty(); waiting.pop_front()) filed.insert(waiting.front());
  return filed.contains(key);
}

bool RecentKeys::contains(Key key) { return newer_.contains(key) || older_.contains(key); }

void RecentKeys::add(Key key) {
  if (newer_.filed.size() + newer_.waiting.size() == capacity_) older_ = std::exchange(newer_, {});
  newer_.waiting.push_back(key);
}

}  // namespace tapewatch
