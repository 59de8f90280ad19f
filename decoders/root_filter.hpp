#pragma once

#include <cstdint>
#include <vector>

namespace tapewatch {

/// Which option roots are wanted, answered fast enough to ask of every OPRA message.
class RootFilter {
 public:
  virtual ~RootFilter() = default;

  /// `root_bits` is as in OptionSymbol.
  bool wants(std::uint64_t root_bits) {
    std::uint64_t& answer = answers_[slot_of(root_bits)];
    if (answer >> 1 != root_bits) [[unlikely]] {
      answer = root_bits << 1 | static_cast<std::uint64_t>(decide(root_bits));
    }
    return (answer & 1) != 0;
  }

  /// Whether messages of the other roots must still be checked, so that a malformed one is counted.
  bool checks_unwanted() const { return checks_unwanted_; }

 protected:
  bool checks_unwanted_ = false;

  virtual bool decide(std::uint64_t root_bits) const = 0;
  /// Call when the decision may have changed.
  void forget(std::uint64_t root_bits) { answers_[slot_of(root_bits)] = 0; }

 private:
  static constexpr unsigned slot_bits = 17;

  static std::size_t slot_of(std::uint64_t root_bits) {
    return root_bits * 0x9e3779b97f4a7c15 >> (64 - slot_bits);
  }

  /// The latest root to hash to each slot, and its answer. Few of some 6,000 roots share one.
  std::vector<std::uint64_t> answers_ = std::vector<std::uint64_t>(std::size_t{1} << slot_bits);
};

}  // namespace tapewatch
