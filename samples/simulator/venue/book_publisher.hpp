#pragma once

#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/exchange.hpp"
#include "samples/simulator/network/network.hpp"

namespace tapewatch::sim {

/// Publishes what has changed in a book: its top on OPRA and ToM or cToM, and its orders on MOR.
class BookPublisher {
 public:
  BookPublisher(Network& network, Venue venue) : network_(network), venue_(venue) {}

  /// The instrument is in its canonical form. `state` is a strategy's condition on cToM.
  void publish(const Instrument& instrument, std::vector<Exchange::Resting> book, char state);
  /// As last published.
  Bbo top(const Instrument& instrument) { return shown_[instrument].top; }

 private:
  struct ShownOrder {
    TicketRef ticket;
    BookOrder order;
  };
  struct ShownBook {
    Bbo top;
    char state = 'A';
    std::vector<ShownOrder> orders;
  };

  void publish_top(const Instrument& instrument, const ShownBook& shown);
  void publish_orders(const Instrument& instrument, std::span<const Exchange::Resting> book,
                      std::vector<ShownOrder>& shown);
  BookOrder new_book_order(const Instrument& instrument, const Exchange::Resting& resting);

  Network& network_;
  Venue venue_;
  absl::flat_hash_map<Instrument, ShownBook> shown_;
  std::uint64_t last_order_id_ = 0;
};

}  // namespace tapewatch::sim
