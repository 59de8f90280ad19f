#pragma once

#include <array>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <span>
#include <string_view>
#include <thread>

#include "model/page_buffer.hpp"

namespace tapewatch {

/// A ring of buffers with a thread that inspects each piece and, when it has none to inspect, reads the
/// next. A caller that finds nothing ready reads for itself, so the reading falls to whichever of the
/// two has time for it.
class ReadAhead {
 public:
  /// Returns how much of the buffer it filled, and zero at the end. Never called on two threads at once.
  using Read = std::function<std::size_t(std::span<char>)>;
  using Inspect = std::function<void(std::string_view)>;

  explicit ReadAhead(
      Read read, Inspect inspect = [](std::string_view) {});
  ~ReadAhead();

  /// The next piece, valid until the next call. Empty at the end, by when every piece has been
  /// inspected. A failure on either thread is thrown after the pieces read before it.
  std::string_view next();

 private:
  using Lock = std::unique_lock<std::mutex>;

  static constexpr std::size_t piece_count = 16;
  static constexpr std::size_t piece_bytes = std::size_t{512} << 10;
  /// Waking a thread is costly, so one that has found the ring full sleeps until this many are free.
  static constexpr std::size_t vacancies_worth_waking_for = 4;

  char* buffer(std::size_t number) const { return memory_.as<char>() + number % piece_count * piece_bytes; }
  std::string_view piece(std::size_t number) const { return {buffer(number), sizes_[number % piece_count]}; }
  std::size_t vacancies() const { return piece_count - (read_count_ - std::min(inspected_, released_)); }
  bool can_read() const { return !reading_ && !ended_ && vacancies() > 0; }

  void work();
  void read_piece(Lock& lock);
  void inspect_piece(Lock& lock);
  void count_done(std::size_t& count);
  template <typename Action>
  void unlocked(Lock& lock, const Action& action);

  Read read_;
  Inspect inspect_;
  PageBuffer memory_{piece_count * piece_bytes};
  std::array<std::size_t, piece_count> sizes_{};

  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t read_count_ = 0;
  std::size_t inspected_ = 0;
  std::size_t taken_ = 0;
  /// The last piece taken is still the caller's.
  std::size_t released_ = 0;
  bool reading_ = false;
  bool ended_ = false;
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace tapewatch
