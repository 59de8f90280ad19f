#include "samples/simulator/venue/book_publisher.hpp"

#include <algorithm>

namespace tapewatch::sim {
namespace {

Bbo top_of_book(std::span<const Exchange::Resting> book) {
  Bbo top;
  for (const Exchange::Resting& resting : book) {
    std::optional<Level>& best = top[resting.side];
    if (!best) best = Level{resting.price};
    if (best->price != resting.price) continue;
    best->size += resting.size;
    if (resting.ticket->order.origin == Origin::priority_customer) best->customer_size += resting.size;
  }
  return top;
}

char opra_type_of(const Bbo& top) {
  const auto has_customer = [&](Side side) { return top[side] && top[side]->customer_size > 0; };
  if (has_customer(Side::buy)) return has_customer(Side::sell) ? 'C' : 'B';
  return has_customer(Side::sell) ? 'O' : ' ';
}

}  // namespace

void BookPublisher::publish(const Instrument& instrument, std::vector<Exchange::Resting> book, char state) {
  std::erase_if(book, [](const Exchange::Resting& resting) { return !resting.displayed; });
  ShownBook& shown = shown_[instrument];
  const Bbo top = top_of_book(book);
  const bool has_new_state = std::exchange(shown.state, state) != state;
  if (std::exchange(shown.top, top) != top || has_new_state) publish_top(instrument, shown);
  std::erase_if(book, [](const Exchange::Resting& each) { return each.ticket->role == TicketRole::quote; });
  publish_orders(instrument, book, shown.orders);
}

void BookPublisher::publish_top(const Instrument& instrument, const ShownBook& shown) {
  const bool is_strategy = is_complex(instrument);
  const Quote quote{instrument, venue_, shown.top, is_strategy ? shown.state : opra_type_of(shown.top)};
  network_.miax(is_strategy ? Feed::ctom : Feed::tom).publish(encode::miax_message(network_.by_id(quote)));
  if (!is_strategy) network_.opra(instrument).publish(quote);
}

void BookPublisher::publish_orders(const Instrument& instrument, std::span<const Exchange::Resting> book,
                                   std::vector<ShownOrder>& shown) {
  MiaxFeed& feed = network_.miax(Feed::mor);
  const auto is_gone = [&](const ShownOrder& each) {
    return std::ranges::count(book, each.ticket, &Exchange::Resting::ticket) == 0;
  };
  for (const ShownOrder& each : shown) {
    if (is_gone(each)) feed.publish(encode::miax_close_message(each.order));
  }
  std::erase_if(shown, is_gone);

  for (const Exchange::Resting& resting : book) {
    auto known = std::ranges::find(shown, resting.ticket, &ShownOrder::ticket);
    if (known == shown.end())
      known = shown.insert(known, {resting.ticket, new_book_order(instrument, resting)});
    if (std::exchange(known->order.remaining_size, resting.size) == resting.size) continue;
    feed.publish(encode::miax_message(known->order, resting.ticket->order.tif));
  }
}

// MOR keeps the price at which an order was first shown, whatever steps its collar takes later.
BookOrder BookPublisher::new_book_order(const Instrument& instrument, const Exchange::Resting& resting) {
  const Order& order = resting.ticket->order;
  return network_.by_id(BookOrder{.exchange_order_id = std::to_string(++last_order_id_),
                                  .instrument = instrument,
                                  .side = resting.side,
                                  .price = resting.price,
                                  .original_size = order.size,
                                  .origin = order.origin,
                                  .member = order.flags.has(OrderFlag::attributable) ? order.member : ""});
}

}  // namespace tapewatch::sim
