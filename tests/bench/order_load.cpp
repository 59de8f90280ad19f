#include <deque>
#include <filesystem>
#include <fstream>
#include <map>

#include <fmt/core.h>

#include "model/error.hpp"
#include "samples/simulator/wire/fix_messages.hpp"
#include "tests/bench/loads.hpp"

namespace tapewatch::bench {
namespace {

constexpr std::uint32_t order_classes = 20;
constexpr std::uint32_t traded_series = 5;

OptionSymbol order_series(std::uint32_t class_number, std::uint32_t strike) {
  return {class_name(class_number), make_date(2023, 4, 21), Right::call, 5000_cents + 100_cents * strike};
}

/// Every series is 4.00 by 5.00 on CBOE, and wider at home, so every spread is worth about nothing.
void write_quotes(const OrderLoad& load, std::ostream& out) {
  out << "time,type,instrument,venue,bid,bid_size,ask,ask_size\n";
  for (std::uint32_t number = 0; number < order_classes; ++number) {
    for (std::uint32_t strike = 0; strike <= std::max(traded_series, load.strategies_per_leg); ++strike) {
      out << fmt::format("{0},quote,{1},CBOE,4.00,10,5.00,10\n{0},quote,{1},EMERALD,3.90,10,5.10,10\n",
                         format_time(load_start()), to_string(order_series(number, strike)));
    }
  }
}

Order any_order(const OrderLoad& load, std::uint64_t id, Dice& dice) {
  const std::uint32_t number = dice.below(order_classes);
  Order order{.id = std::to_string(id),
              .member = fmt::format("BD{}", dice.below(30)),
              .origin = dice.one_in(3) ? Origin::priority_customer : Origin::broker_dealer,
              .instrument = order_series(number, dice.below(traded_series)),
              .side = dice.one_in(2) ? Side::buy : Side::sell,
              .size = 1 + dice.below(20)};
  const Price back_from_fair = -Price::from_cents(1 + dice.below(20));
  const std::uint32_t kind = dice.below(5);
  order.price = advance(order.side, 450_cents, kind == 0 ? 20_cents : back_from_fair);
  if (kind == 0) order.tif = TimeInForce::ioc;
  if (kind == 1) {
    const OptionSymbol other = order_series(number, 1 + dice.below(load.strategies_per_leg));
    order.instrument = Strategy{{{order_series(number, 0), Side::buy}, {other, Side::sell}}};
    order.price = advance(order.side, Price{}, back_from_fair + 3_cents);
  }
  return order;
}

}  // namespace

void generate(const OrderLoad& load, const std::string& folder) {
  std::filesystem::create_directories(folder);
  std::ofstream quotes(folder + "/quotes.csv");
  std::ofstream log(folder + "/orders.log");
  write_quotes(load, quotes);

  Dice dice;
  encode::FixSession session("FIRM", "EMLD");
  std::map<std::string, std::deque<Order>> resting;
  const Timestamp start = load_start();
  for (std::uint64_t id = 1; id <= load.orders; ++id) {
    const Timestamp time = start + std::chrono::microseconds(100 * id);
    const Order order = any_order(load, id, dice);
    const Order stated = encode::as_fix_states_it(order);
    log << session.frame(encode::Party::member, encode::fix_order(stated), time) << '\n';
    if (order.tif == TimeInForce::ioc) continue;
    std::deque<Order>& book = resting[to_string(order.instrument)];
    book.push_back(stated);
    if (book.size() <= load.depth) continue;
    log << session.frame(encode::Party::member, encode::fix_cancel(book.front(), "c" + book.front().id), time)
        << '\n';
    book.pop_front();
  }
  if (!quotes.flush() || !log.flush()) throw Error("cannot write to " + folder);
}

}  // namespace tapewatch::bench
