#pragma once

#include <map>

#include "model/event.hpp"

namespace tapewatch {

/// Decoded events that wait for their turn, in order of time and then of arrival.
class WaitingEvents final : public EventSink {
 public:
  void on_event(Event&& event) override {
    const Timestamp time = event.time;
    events_.emplace_hint(events_.end(), time, std::move(event));
  }

  Timestamp next_time() const { return events_.empty() ? never : events_.begin()->first; }
  Event take_next() { return std::move(events_.extract(events_.begin()).mapped()); }
  std::size_t bytes_held() const { return events_.size() * sizeof(Event); }

 private:
  std::multimap<Timestamp, Event> events_;
};

}  // namespace tapewatch
