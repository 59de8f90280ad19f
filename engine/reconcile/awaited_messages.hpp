#pragma once

#include <deque>
#include <memory>

#include "engine/reconcile/context.hpp"

namespace tapewatch::reconcile {

/// A difference that rests on the record's silence.
struct AwaitedMessage {
  Difference difference;
  /// Where the missing message would have been: a report's or a print's channel, or else AIS.
  std::optional<ChannelId> channel;
  /// How many messages are missing. At zero they have all come after all.
  int count = 1;
};
using AwaitedMessageRef = std::shared_ptr<AwaitedMessage>;

/// Holds absences until the day's gaps are known, and then reports those that no gap explains.
class AwaitedMessages {
 public:
  /// Beyond this the oldest is judged on the gaps known so far.
  static constexpr std::size_t max_held = 250'000;

  explicit AwaitedMessages(Context& context) : context_(context) {}

  /// Learns from any event which classes' auctions the inputs would announce.
  void note(const Event& event);
  AwaitedMessageRef hold(AwaitedMessage message);
  void finish();

  /// Whether a message due about then may have been lost, by the gaps known so far.
  bool may_be_lost(std::optional<ChannelId> channel, Timestamp time) const;

 private:
  void release_oldest();

  Context& context_;
  std::deque<AwaitedMessageRef> held_;
};

}  // namespace tapewatch::reconcile
