#include "engine/reconcile/missing_messages.hpp"

namespace tapewatch::reconcile {

MissingMessageRef MissingMessages::hold(MissingMessage missing) {
  if (held_.size() == max_held) release_oldest();
  return held_.emplace_back(std::make_shared<MissingMessage>(std::move(missing)));
}

void MissingMessages::finish() {
  while (!held_.empty()) release_oldest();
}

bool MissingMessages::may_be_lost(std::optional<ChannelId> channel, Timestamp time) const {
  if (time >= context_.input_end) return true;
  const FeedHealth& health = context_.market.health();
  const Timestamp from = time - context_.link;
  const Timestamp to = time + context_.link;
  return (channel ? health.gap_within(*channel, from, to) : health.gap_within(Feed::ais, from, to))
      .has_value();
}

void MissingMessages::release_oldest() {
  const MissingMessageRef missing = std::move(held_.front());
  held_.pop_front();
  if (missing->awaited == 0 || (!missing->channel && !context_.market.health().has_notices())) return;

  const Difference& difference = missing->difference;
  if (!may_be_lost(missing->channel, difference.time)) {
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
