#pragma once

#include <concepts>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <utility>

#include <absl/container/flat_hash_set.h>

namespace tapewatch {

/// Remembers the latest keys in bounded memory: at least `capacity` of them, and at most twice that.
class RecentKeys {
 public:
  /// A 128-bit fingerprint, the same in every run.
  using Key = std::pair<std::size_t, std::size_t>;

  /// This many keys take 15 MB in a list and 18 MB in a table.
  static constexpr std::size_t default_capacity = 900'000;

  explicit RecentKeys(std::size_t capacity = default_capacity) : capacity_(capacity) {}

  /// The key of some texts and integers.
  template <typename... Parts>
  Key key(const Parts&... parts) {
    spelling_.clear();
    (spell(parts), ...);
    const std::size_t first = std::hash<std::string>{}(spelling_);
    spelling_.push_back('+');
    return {first, std::hash<std::string>{}(spelling_)};
  }

  bool empty() const { return newer_.filed.empty() && newer_.waiting.empty(); }
  bool contains(Key key);
  void add(Key key);

 private:
  /// Filing a key misses the cache, and many streams never ask for one, so keys wait until one does.
  struct Generation {
    absl::flat_hash_set<Key> filed;
    std::deque<Key> waiting;

    bool contains(Key key);
  };

  template <std::integral Integer>
  void spell(Integer number) {
    spelling_.append(reinterpret_cast<const char*>(&number), sizeof number);
  }
  void spell(std::string_view text) {
    spell(static_cast<std::uint32_t>(text.size()));
    spelling_.append(text);
  }

  std::size_t capacity_;
  Generation newer_;
  Generation older_;
  std::string spelling_;
};

}  // namespace tapewatch
