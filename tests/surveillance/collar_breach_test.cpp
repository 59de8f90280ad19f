#include "engine/protections/collar.hpp"
#include "tests/surveillance/scripted_day.hpp"

namespace tapewatch::scripted {
namespace {

/// BD2's order in the vertical spread, received at 10:00 with the cNBBO at 1.15 / 1.25. Prices are a
/// buyer's, so its collar is 1.50.
class CollarDay : public ScriptedDay {
 public:
  explicit CollarDay(Side side)
      : order(ticket_for({"2", "BD2", Origin::firm, vertical(), side, 10}, at(0ms))), side_(side) {
    move_market(-5s, 125_cents);
    quote(at(-5s), call_55(), cboe, 200_cents, 200_cents);
  }

  /// Sets the far side of the cNBBO.
  void move_market(Duration time, Price far_side) {
    Quote quote{call_50(), cboe};
    quote.sides[side_] = Level{200_cents + mirrored(side_, 115_cents), 10};
    quote.sides[opposite(side_)] = Level{200_cents + mirrored(side_, far_side), 10};
    event(at(time), quote);
  }

  void set(Duration time, const PriceLimit& limit) {
    outcome(at(time), Collar{at(time), order, limit.kind, limit.price, limit.reference, side_, limit.why});
  }

  void receive() { set(0ms, *market_collar(side_, {115_cents, 125_cents}, {25_cents, 1_cents})); }

  void announce(Duration time, const std::string& id, Price price) {
    Auction auction{
        .auction_id = id, .mechanism = Mechanism::clep, .instrument = vertical(), .initiator = order};
    auction.side = side_;
    auction.start_price = mirrored(side_, price);
    auction.notice = event(at(time), AuctionNotice{vertical(), Mechanism::clep, id}, Feed::ais, 4);
    outcome(at(time), AuctionStarted{auction});
  }

  Fill fill_of(Duration time, Price price, const std::string& auction_id = "") const {
    return {.time = at(time),
            .ticket = order,
            .side = side_,
            .price = mirrored(side_, price),
            .size = 10,
            .auction_id = auction_id,
            .basis = Basis::observed};
  }

  void report(const Fill& fill) { outcome(fill.time + 100ms, fill); }

  TicketRef order;

 private:
  Side side_;
};

}  // namespace

TEST_CASE("only a reported fill beyond the collar is a breach") {
  const auto [price, basis, alerts] = GENERATE(table<Price, Basis, std::size_t>({
      {150_cents, Basis::observed, 0},
      {151_cents, Basis::observed, 1},
      {151_cents, Basis::modelled, 0},
  }));
  CollarDay day(GENERATE(Side::buy, Side::sell));
  day.receive();
  Fill fill = day.fill_of(1h, price);
  fill.basis = basis;
  day.report(fill);
  day.finish();
  CHECK(day.alert_lines() == Lines(alerts, "collar_breach BD2 high"));
}

TEST_CASE("a cross that the model rejected at its collar is still held to it") {
  const auto [price, alerts] = GENERATE(table<Price, std::size_t>({{150_cents, 0}, {151_cents, 1}}));
  CollarDay day(GENERATE(Side::buy, Side::sell));
  day.outcome(at(0s), OrderEvent{at(0s), day.order, OrderEventKind::rejected, {}, 10, "collar"});
  day.report(day.fill_of(1ms, price));
  day.finish();
  CHECK(day.alert_lines() == Lines(alerts, "collar_breach BD2 high"));
}

TEST_CASE("a breach's summary gives the limit, its derivation and the price") {
  CollarDay day(Side::buy);
  day.receive();
  day.move_market(20ms, 130_cents);
  day.report(day.fill_of(30ms, 160_cents));
  day.finish();
  CHECK(day.only_alert().summary ==
        "EMERALD filled 10 of BD2's order 2 in B 1 XYZ260116C00050000 / S 1 XYZ260116C00055000 at 1.60, "
        "which is 0.05 above the price collar of 1.55 (collar 1.50 = cNBO 1.25 + 0.25, widened by 0.05 "
        "because the market stood at 1.30 within 50 ms of then).");
  CHECK(with_role(day.only_alert(), "reference_quote").size() == 2);
}

TEST_CASE("the collar is the most lenient that the market gave within a link of receipt") {
  const auto [from, until, alerts] = GENERATE(table<Duration, Duration, std::size_t>({
      {-1s, -50ms + 1ns, 0},
      {-1s, -50ms, 1},
      {10ms, 11ms, 0},
      {50ms, 1s, 0},
      {50ms + 1ns, 1s, 1},
  }));
  CollarDay day(GENERATE(Side::buy, Side::sell));
  if (from > 0s) day.receive();
  day.move_market(from, 135_cents);
  day.move_market(until, 125_cents);
  if (from < 0s) day.receive();
  day.report(day.fill_of(1h, 160_cents));
  day.finish();
  CHECK(day.alerts.size() == alerts);
}

TEST_CASE("a stepped collar holds from a link before the step") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [time, price, alerts] = GENERATE(table<Duration, Price, std::size_t>({
      {150ms - 1ns, 175_cents, 1},
      {150ms, 175_cents, 0},
      {1s, 175_cents, 0},
      {1s, 176_cents, 1},
  }));
  CollarDay day(side);
  day.receive();
  day.set(200ms, stepped_collar(side, mirrored(side, 150_cents), {25_cents, 1_cents}));
  day.report(day.fill_of(time, price));
  day.finish();
  CHECK(day.alerts.size() == alerts);
}

TEST_CASE("a fill corrected to beyond the collar is a breach, and not a cancelled one") {
  CollarDay day(Side::buy);
  day.receive();
  Fill corrected = day.fill_of(1h, 160_cents);
  corrected.trade_id = "72";
  day.outcome(at(1h), FillCancelled{at(1h), "BD2", "2", "72"});
  day.report(corrected);
  day.finish();
  CHECK(with_role(day.only_alert(), "cancel").empty());
}

TEST_CASE("a temporary collar binds beside the collar, but only in its auction") {
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [time, price, auction, alerts] = GENERATE(table<Duration, Price, std::string, std::size_t>({
      {100ms, 145_cents, "7", 0},
      {100ms, 146_cents, "7", 1},
      {100ms, 146_cents, "", 0},
      {1s, 146_cents, "8", 0},
  }));
  CollarDay day(side);
  day.receive();
  day.set(0ms, temporary_collar(side, 120_cents, {25_cents, 1_cents}));
  day.report(day.fill_of(time, price, auction));
  day.finish();
  CHECK(day.alerts.size() == alerts);
}

TEST_CASE("a fill in an announced cLEP is judged against the announced price") {
  const auto [announced, price, alerts] = GENERATE(table<Price, Price, std::size_t>({
      {160_cents, 160_cents, 0},
      {160_cents, 161_cents, 1},
      {140_cents, 141_cents, 1},
  }));
  CollarDay day(GENERATE(Side::buy, Side::sell));
  day.receive();
  day.announce(1ms, "502", announced);
  day.report(day.fill_of(201ms, price, "502"));
  day.finish();
  CHECK(day.alerts.size() == alerts);
}

TEST_CASE("the announced price does not bind the other side of a cLEP") {
  CollarDay day(Side::buy);
  day.announce(1ms, "502", 150_cents);
  Fill response = day.fill_of(201ms, GENERATE(140_cents, 160_cents), "502");
  response.ticket = ticket_for({"3", "BD3", Origin::firm, vertical(), Side::sell, 10}, at(20ms));
  response.side = Side::sell;
  day.report(response);
  day.finish();
  CHECK(day.alerts.empty());
}

TEST_CASE("a collar from a quote that a gap may have outdated gives low confidence") {
  CollarDay day(Side::buy);
  day.gap(at(-3s), at(-2s));
  day.receive();
  day.report(day.fill_of(1h, 160_cents));
  day.finish();
  CHECK(day.alert_lines() == Lines{"collar_breach BD2 low"});
}

TEST_CASE("a trade beyond a floor names the side that the floor protects") {
  const auto [strategy, price, alerts] = GENERATE(table<std::string, Price, Lines>({
      {"B 1 XYZ260116P00050000 / B 100 XYZ", 4990_cents, {}},
      {"B 1 XYZ260116P00050000 / B 100 XYZ", 4989_cents, {"collar_breach SELLER high"}},
      {"S 1 XYZ260116C00040000 / B 100 XYZ", 4010_cents, {}},
      {"S 1 XYZ260116C00040000 / B 100 XYZ", 4011_cents, {"collar_breach BUYER high"}},
      {"B 1 XYZ260618C00050000 / S 1 XYZ260116C00050000", -10_cents, {}},
      {"B 1 XYZ260618C00050000 / S 1 XYZ260116C00050000", -11_cents, {"collar_breach SELLER high"}},
  }));
  ScriptedDay day;
  day.settings.confirmed = {UnsourcedRule::european_classes};
  const Instrument instrument = parse_instrument(strategy);
  const BySide<TicketRef> orders{
      ticket_for({"1", "BUYER", Origin::firm, instrument, Side::buy, 5}, at(0s)),
      ticket_for({"2", "SELLER", Origin::firm, instrument, Side::sell, 5}, at(0s))};
  for (const Side side : both_sides) {
    Fill fill{at(0s), orders[side], orders[opposite(side)], side, price, 5};
    fill.basis = Basis::observed;
    day.outcome(at(100ms), fill);
  }
  day.finish();
  CHECK(day.alert_lines() == alerts);
}

TEST_CASE("an accepted order is a breach if every market near its receipt had the Order Monitor reject it") {
  // Against an offer of 1.00 a buy is rejected from 1.50, and against a bid of 1.00 a sell from 0.50.
  const Side side = GENERATE(Side::buy, Side::sell);
  const auto [market_eases, reported, alerts] =
      GENERATE(table<Duration, std::optional<Duration>, std::size_t>({
          {50ms + 1ns, 1ms, 1},
          {50ms + 1ns, 1h, 1},
          {50ms, 1ms, 0},
          {50ms + 1ns, std::nullopt, 0},
      }));
  ScriptedDay day;
  const Price limit = advance(side, 100_cents, 50_cents);
  const TicketRef order = ticket_for({"1", "BD1", Origin::firm, call_50(), side, 10, limit}, at(0s));
  day.quote(at(-5s), call_50(), cboe, 100_cents, 100_cents);
  day.outcome(at(0s), OrderEvent{at(0s), order, OrderEventKind::rejected, limit, 10, "order_monitor"});
  const Price eased = advance(side, 100_cents, 2_cents);
  day.quote(at(market_eases), call_50(), cboe, eased, eased);

  Difference accepted{at(reported.value_or(0s)), DifferenceKind::missing_reject, order};
  if (reported) accepted.sighting = Sighting{accepted.time, Feed::fix};
  day.outcome(accepted.time + 100ms, accepted);
  day.finish();
  CHECK(day.alert_lines() == Lines(alerts, "collar_breach BD1 high"));
}

}  // namespace tapewatch::scripted
