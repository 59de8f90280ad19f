#pragma once

#include "samples/simulator/network/tap.hpp"
#include "samples/simulator/wire/cqs_line.hpp"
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

class CqsFeed {
 public:
  explicit CqsFeed(Tap& tap) : tap_(tap) {}

  /// A stock's NBBO or its bands.
  template <typename Body>
  void publish(const Body& body) {
    const Timestamp stamp = burst_.join();
    tap_.multicast("cqs", stamp, encode::CqsLine::publisher, encode::CqsLine::groups,
                   line_.block(body, stamp));
  }

 private:
  Tap& tap_;
  encode::CqsLine line_;
  Burst burst_{tap_, [] {}};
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
