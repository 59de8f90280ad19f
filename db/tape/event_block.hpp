#pragma once

#include <string>
#include <string_view>

#include "model/event.hpp"

namespace tapewatch::tape {

/// A place in the one sequence of a splice's events and quotes.
using Turn = std::uint64_t;
inline constexpr Turn no_turn = UINT64_MAX;

/// How far something is out of order. Other classes had then fired its class's timers, and moved its clock.
struct Lateness {
  Duration behind_all{};
  /// Those that are not quotes.
  Duration behind_events{};
};

struct FiledEvent {
  Turn turn = 0;
  Lateness lateness;
  Event event;
};

/// Some events of one class, in order. Each states its turn, time and record as steps from the one before.
class EventBlockWriter {
 public:
  void add(Turn turn, Lateness lateness, const Event& event);
  const std::string& content() const { return content_; }

 private:
  std::string content_;
  Turn turn_ = 0;
  std::uint64_t time_ = 0;
  std::uint64_t record_ = 0;
};

class EventBlockReader {
 public:
  /// `content` must outlive it.
  explicit EventBlockReader(std::string_view content) : rest_(content) {}

  /// Null at the end, and otherwise valid until the next call. Throws Malformed.
  const FiledEvent* next();

 private:
  std::string_view rest_;
  FiledEvent last_;
};

}  // namespace tapewatch::tape
