#pragma once

#include <map>
#include <string>

#include "samples/simulator/venue/home_venue.hpp"

namespace tapewatch::sim {

/// Sends members' messages: each goes on the wire, and to the exchange as the wire states it.
class Members {
 public:
  Members(Network& network, HomeVenue& venue) : network_(network), venue_(venue) {}

  /// Each member counts its own, so that different members use the same ids.
  std::string new_id(const std::string& member);

  /// By MEI if it is flagged as an eQuote, and otherwise by FIX.
  void send(const Order& order, Lapse lapse = Lapse::none);
  void send(Cross cross);
  /// Only onto the wire: the script plays the other venue.
  void send(const Route& route);
  void send(const MakerQuote& quote);

  // These do nothing if the order is no longer open.
  void cancel(const Order& order);
  void replace(const Order& order, const Order& successor, Lapse lapse = Lapse::none);

 private:
  void send_fix(const encode::FixMessage& message);

  Network& network_;
  HomeVenue& venue_;
  std::map<std::string, std::uint32_t> last_ids_;
};

}  // namespace tapewatch::sim
