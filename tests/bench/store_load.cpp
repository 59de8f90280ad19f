#include <fmt/core.h>

#include "db/run_writer.hpp"
#include "tests/bench/loads.hpp"

namespace tapewatch::bench {

void generate(const StoreLoad& load, const std::string& database) {
  constexpr std::uint64_t events_per_order = 4;
  const Timestamp start = load_start();
  const std::uint64_t orders = load.order_events / events_per_order;
  const std::uint64_t orders_per_alert = std::max<std::uint64_t>(orders / load.alerts, 1);
  Dice dice;
  RunWriter writer(database);
  writer.begin_run({.trading_date = eastern_date(start), .settings_json = "{}"});
  for (std::uint64_t n = 1; n <= orders; ++n) {
    const Timestamp time = start + Milliseconds(n);
    const std::string underlying = class_name(dice.below(3000));
    const OptionSymbol series(underlying, make_date(2023, 4, 21), Right::call,
                              100_cents * (50 + dice.below(20)));
    const Order order{.id = fmt::format("O{}", n),
                      .member = fmt::format("BD{}", dice.below(200)),
                      .instrument = series,
                      .size = 10,
                      .price = 120_cents};
    const auto ticket = std::make_shared<const Ticket>(
        Ticket{.order = order, .received = time, .source = {0, n}, .underlying = underlying});
    for (const OrderEventKind kind : {OrderEventKind::accepted, OrderEventKind::posted,
                                      OrderEventKind::posted, OrderEventKind::cancelled}) {
      writer.on_outcome(OrderEvent{time, ticket, kind, order.price, order.size});
    }
    if (n % orders_per_alert != 0) continue;
    writer.on_finding(Alert{
        .alert_id = fmt::format("{:012}", n / orders_per_alert),
        .time = time,
        .detector = dice.one_in(3) ? "trade_through" : "iso_trade_through",
        .score = static_cast<int>(dice.below(101)),
        .venue = Venue::emerald,
        .instrument = series,
        .underlying = underlying,
        .member = order.member,
        .order_id = order.id,
        .summary = "A synthetic alert, about as long as the sentence that a detector would write here.",
        .evidence = {{time, "order", "the order", Source{0, n}}, {time, "quote", "a quote", Source{0, n}}}});
  }
  writer.publish({Accounts{.inputs = {{.path = "synthetic"}}, .run_inputs = {0}}}, EarlierRuns::keep);
}

}  // namespace tapewatch::bench
