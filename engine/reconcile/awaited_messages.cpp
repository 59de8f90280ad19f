#include "engine/reconcile/awaited_messages.hpp"

namespace tapewatch::reconcile {

AwaitedMessageRef AwaitedMessages::hold(AwaitedMessage message) {
  if (held_.size() == max_held) release_oldest();
  return held_.emplace_back(std::make_shared<AwaitedMessage>(std::move(message)));
}

void AwaitedMessages::finish() {
  while (!held_.empty()) release_oldest();
}

bool AwaitedMessages::may_be_lost(std::optional<ChannelId> channel, Timestamp time) const {
  if (time >= context_.input_end) return true;
  const FeedHealth& health = context_.market.health();
  const Timestamp from = time - context_.link;
  const Timestamp to = time + context_.link;
  return (channel ? health.gap_within(*channel, from, to) : health.gap_within(Feed::ais, from, to))
      .has_value();
}

void AwaitedMessages::release_oldest() {
  const AwaitedMessageRef message = std::move(held_.front());
  held_.pop_front();
  if (message->count == 0 || (!message->channel && !context_.market.health().has_notices())) return;

  const Difference& difference = message->difference;
  if (!may_be_lost(message->channel, difference.time)) {
    context_.sink.on_outcome(difference);
    return;
  }
  const Order order = difference.ticket ? difference.ticket->order : Order{};
  context_.sink.on_outcome(
      Unlinked{"absent_in_feed_gap",
               {.time = difference.time, .source = difference.ticket ? difference.ticket->source : Source{}},
               order.member,
               order.id,
               order.instrument,
               std::string(name(difference.kind)) + ": " + difference.expected});
}

}  // namespace tapewatch::reconcile
