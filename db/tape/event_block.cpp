#include "db/tape/event_block.hpp"

#include "db/tape/packing.hpp"

namespace tapewatch::tape {

template <>
inline constexpr int field_count<Stock> = 1;
template <>
inline constexpr int field_count<Leg> = 3;
template <>
inline constexpr int field_count<Strategy> = 1;
template <>
inline constexpr int field_count<Level> = 3;
template <>
inline constexpr int field_count<SeriesDefinition> = 7;
template <>
inline constexpr int field_count<StrategyDefinition> = 3;
template <>
inline constexpr int field_count<Quote> = 5;
template <>
inline constexpr int field_count<Nbbo> = 4;
template <>
inline constexpr int field_count<Trade> = 8;
template <>
inline constexpr int field_count<Status> = 5;
template <>
inline constexpr int field_count<Gap> = 3;
template <>
inline constexpr int field_count<Bulletin> = 3;
template <>
inline constexpr int field_count<Order> = 12;
template <>
inline constexpr int field_count<Route> = 2;
template <>
inline constexpr int field_count<CrossAllocation> = 3;
template <>
inline constexpr int field_count<Cross> = 8;
template <>
inline constexpr int field_count<MakerQuote> = 5;
template <>
inline constexpr int field_count<Cancel> = 3;
template <>
inline constexpr int field_count<Replace> = 7;
template <>
inline constexpr int field_count<MassCancel> = 5;
template <>
inline constexpr int field_count<AuctionNotice> = 8;
template <>
inline constexpr int field_count<Report> = 16;
template <>
inline constexpr int field_count<BookOrder> = 8;
template <>
inline constexpr int field_count<BookOrderClosed> = 1;

template <>
inline constexpr int field_count<Lateness> = 2;

void EventBlockWriter::add(Turn turn, Lateness lateness, const Event& event) {
  const auto put_step = [&](std::uint64_t& last, std::uint64_t next) {
    put_number(content_, step_between(std::exchange(last, next), next));
  };
  const auto& [time, source, feed, channel, session, body] = event;
  put_step(turn_, turn);
  put_step(time_, static_cast<std::uint64_t>(epoch_ns(time)));
  put_step(record_, source.record);
  pack(content_, lateness);
  pack(content_, source.input);
  pack(content_, feed);
  pack(content_, channel);
  pack(content_, session);
  pack(content_, body);
}

const FiledEvent* EventBlockReader::next() {
  if (rest_.empty()) return nullptr;
  auto& [time, source, feed, channel, session, body] = last_.event;
  last_.turn = after_step(last_.turn, take_number(rest_));
  time = from_epoch_ns(
      static_cast<std::int64_t>(after_step(static_cast<std::uint64_t>(epoch_ns(time)), take_number(rest_))));
  source.record = after_step(source.record, take_number(rest_));
  unpack(rest_, last_.lateness);
  unpack(rest_, source.input);
  unpack(rest_, feed);
  unpack(rest_, channel);
  unpack(rest_, session);
  unpack(rest_, body);
  return &last_;
}

}  // namespace tapewatch::tape
