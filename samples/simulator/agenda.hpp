#pragma once

#include <cassert>
#include <functional>
#include <map>

#include "model/time.hpp"

namespace tapewatch::sim {

/// The simulation's clock. Actions run in order of time, and then in the order they were put down.
class Agenda {
 public:
  using Action = std::function<void()>;

  explicit Agenda(Timestamp start) : now_(start) {}

  Timestamp now() const { return now_; }

  void at(Timestamp time, Action action) {
    assert(time >= now_);
    actions_.emplace(time, std::move(action));
  }
  void after(Duration delay, Action action) { at(now_ + delay, std::move(action)); }

  /// Until nothing is left.
  void run() {
    while (!actions_.empty()) {
      const auto next = actions_.extract(actions_.begin());
      now_ = next.key();
      next.mapped()();
    }
  }

 private:
  Timestamp now_;
  std::multimap<Timestamp, Action> actions_;
};

}  // namespace tapewatch::sim
