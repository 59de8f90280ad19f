#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "model/time.hpp"

namespace tapewatch {

/// Which of a number of players is due first. Unlike a heap it changes any player's time in place,
/// and without a branch to mispredict.
class Tournament {
 public:
  static constexpr unsigned player_bits = 12;
  static constexpr std::size_t max_players = std::size_t{1} << player_bits;

  /// Ties go to the lower `rank`, of which 52 bits count.
  void set(std::size_t player, Timestamp due, std::uint64_t rank) {
    while (player >= leaves_) grow();
    Key key = Key{static_cast<std::uint64_t>(std::max<std::int64_t>(epoch_ns(due), 0))} << 64 |
              rank << player_bits | player;
    for (std::size_t node = leaves_ + player; node > 0; node /= 2) {
      nodes_[node] = key;
      const Key rival = nodes_[node ^ 1];
      key = rival < key ? rival : key;
    }
  }

  /// `never` if nobody is due.
  Timestamp first_due() const { return from_epoch_ns(static_cast<std::int64_t>(nodes_[1] >> 64)); }
  std::size_t first_player() const { return static_cast<std::size_t>(nodes_[1] % max_players); }

 private:
  __extension__ using Key = unsigned __int128;
  static constexpr Key idle = Key{epoch_ns(never)} << 64;

  void grow() {
    std::vector<Key> larger(leaves_ * 4, idle);
    std::copy_n(&nodes_[leaves_], leaves_, &larger[leaves_ * 2]);
    leaves_ *= 2;
    for (std::size_t node = leaves_ - 1; node > 0; --node)
      larger[node] = std::min(larger[node * 2], larger[node * 2 + 1]);
    nodes_ = std::move(larger);
  }

  std::size_t leaves_ = 1;
  /// Node 1 is the root, and node n has the children 2n and 2n + 1.
  std::vector<Key> nodes_ = std::vector<Key>(2, idle);
};

}  // namespace tapewatch
