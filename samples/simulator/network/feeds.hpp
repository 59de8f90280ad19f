#pragma once

#include "samples/simulator/network/tap.hpp"
#include "samples/simulator/wire/mach_channel.hpp"
#include "samples/simulator/wire/opra_line.hpp"

// The multicast channels. A heartbeat is what shows a receiver that the last packet was lost.

namespace tapewatch::sim {

class OpraFeed {
 public:
  OpraFeed(Tap& tap, int line, Date date);

  void start();
  /// The instrument must be an option symbol.
  void publish(const Quote& quote);
  void publish(const Trade& trade);
  void heartbeat_if_silent_since(Timestamp time);
  void end();

 private:
  void make_room();
  void flush();
  void control(encode::OpraControl type);
  void send(std::string_view block);

  Tap& tap_;
  encode::OpraLine line_;
  Burst burst_{tap_, [this] { flush(); }};
};

class MiaxFeed {
 public:
  MiaxFeed(Tap& tap, Feed feed) : tap_(tap), feed_(feed) {}

  void start();
  void publish(const encode::MiaxMessage& message);
  void heartbeat_if_silent_since(Timestamp time);
  void end();

 private:
  void flush();
  void control(encode::MachControl kind);
  void publish(encode::SystemStatus status);

  Tap& tap_;
  Feed feed_;
  encode::MachChannel channel_;
  Burst burst_{tap_, [this] { flush(); }};
};

}  // namespace tapewatch::sim
