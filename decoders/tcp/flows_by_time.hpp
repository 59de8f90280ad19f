#pragma once

#include <set>
#include <utility>

#include "decoders/tcp/conversation.hpp"

namespace tapewatch::tcp {

/// Flows by a time, leaving out those whose time is `never`.
class FlowsByTime {
 public:
  Timestamp first_time() const { return entries_.empty() ? never : entries_.begin()->first; }
  Flow first_flow() const { return entries_.begin()->second; }

  /// Changes a flow's time, which the caller keeps in `entered`.
  void move(const Flow& flow, Timestamp& entered, Timestamp time) {
    if (time == entered) return;
    entries_.erase({entered, flow});
    if (time != never) entries_.emplace(time, flow);
    entered = time;
  }

 private:
  std::set<std::pair<Timestamp, Flow>> entries_;
};

}  // namespace tapewatch::tcp
