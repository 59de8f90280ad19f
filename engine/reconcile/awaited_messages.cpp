#include "engine/reconcile/awaited_messages.hpp"

namespace tapewatch::reconcile {

void AwaitedMessages::note(const Event& event) {
  if (const auto* notice = std::get_if<AuctionNotice>(&event.body)) {
    context_.market.health().note_announced(context_.market.underlying_of(notice->instrument));
  }
  if (event.feed != Feed::ais) return;
  if (const auto* series = std::get_if<SeriesDefinition>(&event.body)) {
    context_.market.health().note_announced(context_.market.underlying_of(series->symbol));
  } else if (const auto* strategy = std::get_if<StrategyDefinition>(&event.body)) {
    context_.market.health().note_announced(context_.market.underlying_of(strategy->strategy));
  } else if (const auto* status = std::get_if<Status>(&event.body)) {
    context_.market.health().note_announced(status->underlying);
  }
}

AwaitedMessageRef AwaitedMessages::hold(AwaitedMessage message) {
  message.difference = context_.explained(std::move(message.difference));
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
  const Difference& difference = message->difference;
  if (message->count == 0) return;
  if (!message->channel && !context_.market.health().has_notices_in(difference.ticket->underlying)) return;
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
