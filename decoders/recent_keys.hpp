#pragma once

#include <concepts>
#include <cstdint>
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

  /// Two tables of this many keys take 36 MB.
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

  bool contains(Key key) const { return newer_.contains(key) || older_.contains(key); }

  void add(Key key) {
    if (newer_.size() == capacity_) older_ = std::exchange(newer_, {});
    newer_.insert(key);
  }

 private:
  template <std::integral Integer>
  void spell(Integer number) {
    spelling_.append(reinterpret_cast<const char*>(&number), sizeof number);
  }
  void spell(std::string_view text) {
    spell(static_cast<std::uint32_t>(text.size()));
    spelling_.append(text);
  }

  std::size_t capacity_;
  absl::flat_hash_set<Key> newer_;
  absl::flat_hash_set<Key> older_;
  std::string spelling_;
};

}  // namespace tapewatch
