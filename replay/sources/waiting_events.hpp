#pragma once

#include <deque>
#include <map>

#include "model/event.hpp"
#include "model/prefetch.hpp"

namespace tapewatch {

/// Decoded events that wait for their turn, in order of time and then of arrival. Most arrive in order, and
/// only the others are sorted.
class WaitingEvents final : public EventSink {
 public:
  void on_event(Event&& event) override {
    const Timestamp time = event.time;
    if (in_order_.empty() || in_order_.back().time <= time) {
      in_order_.push_back(std::move(event));
    } else {
      late_.emplace_hint(late_.end(), time, std::move(event));
    }
  }

  Timestamp next_time() const {
    if (in_order_.empty()) return never;
    return late_goes_next() ? late_.begin()->first : in_order_.front().time;
  }

  Event take_next() {
    if (late_goes_next()) return std::move(late_.extract(late_.begin()).mapped());
    return take_first_in_order();
  }

  std::size_t bytes_held() const { return (in_order_.size() + late_.size()) * sizeof(Event); }

 private:
  // A late event is earlier than the last of `in_order_`, which so outlasts it. Any there of the same time
  // came before it.
  bool late_goes_next() const { return !late_.empty() && late_.begin()->first < in_order_.front().time; }

  Event take_first_in_order() {
    Event event = std::move(in_order_.front());
    in_order_.pop_front();
    // These were written a whole window ago, and have left the cache.
    constexpr std::size_t lead = 4;
    if (in_order_.size() > lead) prefetch(&in_order_[lead], sizeof(Event));
    return event;
  }

  std::deque<Event> in_order_;
  std::multimap<Timestamp, Event> late_;
};

}  // namespace tapewatch
