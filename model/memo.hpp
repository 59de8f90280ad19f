#pragma once

#include <atomic>
#include <cstdint>
#include <utility>

namespace tapewatch {

/// A note that a later stage leaves on an object it does not own, to spare itself a table that would miss
/// the cache. It is no part of the object's value: a copy starts blank. For one thread only.
template <typename Note>
class Memo {
 public:
  /// No two are alike, so none reads another's note.
  class Owner {
    friend Memo;
    static inline std::atomic<std::uint64_t> count_ = 0;
    std::uint64_t number_ = ++count_;
  };

  Memo() = default;
  Memo(const Memo& /*other*/) noexcept {}
  Memo& operator=(
      const Memo& /*other*/) noexcept {  // NOLINT(bugprone-unhandled-self-assignment,cert-oop54-cpp)
    owner_ = 0;
    return *this;
  }

  /// Null unless this owner wrote the latest note.
  const Note* read(const Owner& owner) const { return owner_ == owner.number_ ? &note_ : nullptr; }

  const Note& write(const Owner& owner, Note note) const {
    owner_ = owner.number_;
    return note_ = std::move(note);
  }

 private:
  mutable std::uint64_t owner_ = 0;
  mutable Note note_{};
};

}  // namespace tapewatch
