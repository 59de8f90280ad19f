#pragma once

#include <functional>
#include <map>

#include "model/time.hpp"

namespace tapewatch {

/// Work put off until a later event time. It runs in order of time, and then of asking.
class Timers {
 public:
  /// Runs `task` once every event at or before `time` has been applied, or at the end of the day.
  void after(Timestamp time, std::function<void()> task) {
    tasks_.emplace(time + Duration(1), std::move(task));
  }

  Timestamp next_deadline() const { return tasks_.empty() ? never : tasks_.begin()->first; }

  void advance_to(Timestamp time) {
    while (!tasks_.empty() && tasks_.begin()->first <= time) {
      const auto due = tasks_.extract(tasks_.begin());
      now_ = due.key();
      due.mapped()();
    }
    now_ = time;
  }

  /// Inside a task, the time at which it fell due.
  Timestamp now() const { return now_; }

 private:
  std::multimap<Timestamp, std::function<void()>> tasks_;
  Timestamp now_;
};

}  // namespace tapewatch
