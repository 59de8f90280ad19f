#include "samples/simulator/network/feeds.hpp"

namespace tapewatch::sim {
namespace {

encode::OpraVersion opra_version_on(Date date) {
  return date < std::chrono::year{2021} / 8 / 1 ? encode::OpraVersion::five : encode::OpraVersion::six;
}

std::string_view miax_version_of(Feed feed) {
  constexpr auto from_tom_on = names("TOM1.3", "CTOM1.0", "AIS1.0", "MOR1.1");
  return from_tom_on.at(static_cast<std::size_t>(feed) - static_cast<std::size_t>(Feed::tom));
}

}  // namespace

OpraFeed::OpraFeed(Tap& tap, int line, Date date) : tap_(tap), line_(line, opra_version_on(date)) {}

void OpraFeed::start() { control(encode::OpraControl::start_of_day); }

void OpraFeed::publish(const Quote& quote) {
  const Level bid = quote.sides.bid.value_or(Level{});
  const Level ask = quote.sides.ask.value_or(Level{});
  make_room();
  line_.add({.symbol = std::get<OptionSymbol>(quote.instrument),
             .bid = static_cast<std::uint32_t>(bid.price.units()),
             .ask = static_cast<std::uint32_t>(ask.price.units()),
             .bid_size = static_cast<std::uint32_t>(bid.size),
             .ask_size = static_cast<std::uint32_t>(ask.size),
             .venue = quote.venue.value(),
             .condition = quote.condition});
}

void OpraFeed::publish(const Trade& trade) {
  make_room();
  line_.add(trade);
}

void OpraFeed::heartbeat_if_silent_since(Timestamp time) {
  if (burst_.stamp() < time) control(encode::OpraControl::line_integrity);
}

void OpraFeed::end() { control(encode::OpraControl::end_of_day); }

void OpraFeed::make_room() {
  burst_.join();
  if (!line_.has_room()) flush();
}

void OpraFeed::flush() {
  if (!line_.empty()) send(line_.seal(burst_.stamp()));
}

void OpraFeed::control(encode::OpraControl type) {
  flush();
  send(line_.control(type, burst_.join()));
}

void OpraFeed::send(std::string_view block) {
  tap_.multicast("opra", burst_.stamp(), encode::OpraLine::publisher,
                 {line_.group(encode::Stream::a), line_.group(encode::Stream::b)}, block);
}

void MiaxFeed::start() {
  control(encode::MachControl::start_of_session);
  publish(encode::SystemStatus::start);
}

void MiaxFeed::publish(const encode::MiaxMessage& message) {
  const Timestamp stamp = burst_.join();
  if (!channel_.has_room()) flush();
  channel_.add(stamp, message);
}

void MiaxFeed::heartbeat_if_silent_since(Timestamp time) {
  if (burst_.stamp() < time) control(encode::MachControl::heartbeat);
}

void MiaxFeed::end() {
  publish(encode::SystemStatus::end);
  control(encode::MachControl::end_of_session);
}

void MiaxFeed::publish(encode::SystemStatus status) {
  publish(encode::miax_message(miax_version_of(feed_), status));
}

void MiaxFeed::control(encode::MachControl kind) {
  flush();
  burst_.join();
  channel_.add(kind);
  flush();
}

// The addresses are made up, from the ranges kept for documentation and for private use.
void MiaxFeed::flush() {
  if (channel_.empty()) return;
  const auto number = static_cast<std::uint8_t>(feed_);
  const auto port = static_cast<std::uint16_t>(51'000 + number);
  tap_.multicast("miax", burst_.stamp(), {{192, 0, 2, 2}, port},
                 {{{{239, 1, 1, number}, port}, {{239, 1, 2, number}, port}}}, channel_.seal());
}

}  // namespace tapewatch::sim
