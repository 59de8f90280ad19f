#pragma once

#include "samples/simulator/network/tap.hpp"
#include "samples/simulator/wire/fix_messages.hpp"
#include "samples/simulator/wire/mei_packets.hpp"

// The members' TCP sessions with the exchange.

namespace tapewatch::sim {

class Connection {
 public:
  /// `host` tells the members' machines apart.
  Connection(Tap& tap, std::uint8_t host, std::uint16_t exchange_port);

  void open();
  /// The time by the sender's clock, for what it is about to send.
  Timestamp stamp(encode::Party sender) { return direction(sender).burst.join(); }
  void send(encode::Party sender, std::string_view bytes);
  void close();

 private:
  struct Direction {
    Burst burst;
    std::string unsent;
  };

  Direction& direction(encode::Party sender) { return sender == encode::Party::member ? in_ : out_; }
  void flush(encode::Party sender);

  Tap& tap_;
  encode::TcpConnection tcp_;
  Direction in_{{tap_, [this] { flush(encode::Party::member); }}};
  Direction out_{{tap_, [this] { flush(encode::Party::exchange); }}};
};

/// Order entry, or the drop copy.
class FixLine {
 public:
  FixLine(Tap& tap, std::uint8_t host, std::string comp_id);

  void open();
  void send(encode::Party sender, const encode::FixMessage& message);
  /// For tag 60 of a report that is about to be sent.
  Timestamp exchange_time() { return connection_.stamp(encode::Party::exchange); }
  void close();

 private:
  Connection connection_;
  encode::FixSession session_;
};

/// A maker's quoting session. Instruments are given by MIAX's ids.
class MeiLine {
 public:
  MeiLine(Tap& tap, std::uint8_t host, std::string member);

  void open();
  void quote(const MakerQuote& quote, std::uint32_t client_id);
  void equote(const Order& order);
  void report(const Report& report);
  void define(const encode::MiaxMessage& definition);
  void close() { connection_.close(); }

 private:
  Connection connection_;
  std::string member_;
  encode::MeiNotifier notifier_;
};

}  // namespace tapewatch::sim
