#include "engine/reconcile/reconciled_exchange.hpp"

#include <algorithm>
#include <map>
#include <random>

#include <absl/strings/str_split.h>

#include "tests/engine/exchange/markets.hpp"
#include "tests/engine/exchange/notation.hpp"
#include "tests/engine/exchange/random_flow.hpp"
#include "tests/engine/reconcile/script.hpp"

namespace tapewatch::reconcile_test {
namespace {

/// A table in the notation of the exchange's tests, and a record to go with it.
struct RecordedDay {
  explicit RecordedDay(const std::string& table) {
    Timestamp now = at_ms(0);
    for (const auto& line : absl::StrSplit(table, '\n')) {
      test::Words words = absl::StrSplit(line, ' ', absl::SkipEmpty());
      if (!words.empty() && words[0].starts_with('@')) {
        now = at_ms(std::stol(words[0].substr(1)));
        words.erase(words.begin());
      }
      if (words.empty()) continue;
      if (words[0] == "set") {
        test::apply_setting(settings, date, words[1], words[2]);
      } else {
        events.push_back({.time = now, .body = test::event_from(words, {})});
      }
    }
  }

  void add(Timestamp time, Feed feed, EventBody body) {
    events.push_back(
        {.time = time, .feed = feed, .channel = static_cast<ChannelId>(feed), .body = std::move(body)});
  }

  Transcript replay(ReconcileMode mode = ReconcileMode::adopt) {
    std::ranges::stable_sort(events, {}, &Event::time);
    Transcript transcript;
    MarketState market(settings, date);
    ReconciledExchange reconciled(market, mode, transcript);
    for (const Event& event : events) {
      reconciled.advance_to(event.time);
      const std::optional<SeriesId> changed = market.apply(event);
      reconciled.on_event(event);
      if (changed) reconciled.on_market_change(*changed, event.time);
    }
    reconciled.finish();
    return transcript;
  }

  Settings settings;
  Date date = make_date(2023, 3, 15);
  std::vector<Event> events;
};

/// Adds what an exchange that behaves just as the model would have published, up to 1 ms either way.
class FaithfulRecord {
 public:
  FaithfulRecord(RecordedDay& day, std::mt19937& random) : day_(day), random_(random) {}

  void add_all(const Transcript& model) {
    for (const OrderEvent& event : model.all<OrderEvent>()) add(event);
    for (const Fill& fill : model.all<Fill>()) add(fill);
    for (const Auction& auction : model.all<Auction>()) add(auction);
  }

  std::size_t prints = 0;

 private:
  void add(const OrderEvent& event) {
    const Order& order = event.ticket->order;
    if (order.id.empty() || event.kind == OrderEventKind::posted ||
        event.kind == OrderEventKind::request_rejected || event.reason == "replaced") {
      return;
    }
    const ReportState state = event.kind == OrderEventKind::accepted   ? ReportState::accepted
                              : event.kind == OrderEventKind::rejected ? ReportState::rejected
                                                                       : ReportState::cancelled;
    publish(event.time, Feed::fix, Report{order.id, order.member, state});
  }

  void add(const Fill& fill) {
    const Order& order = fill.ticket->order;
    const std::string trade_id = std::to_string(fill.execution);
    publish(fill.time, order.id.empty() ? Feed::mei : Feed::fix,
            Report{order.id,
                   order.member,
                   ReportState::fill,
                   fill.price,
                   fill.size,
                   trade_id,
                   {},
                   order.instrument,
                   order.side});
    if (std::exchange(last_execution_, fill.execution) == fill.execution) return;
    ++prints;
    Trade trade{order.instrument, Venue::emerald, fill.price, fill.size};
    if (!is_complex(order.instrument)) publish(fill.time, Feed::opra, trade);
    trade.trade_id = trade_id;
    publish(fill.time, is_complex(order.instrument) ? Feed::ctom : Feed::tom, trade);
  }

  void add(const Auction& auction) {
    const Mechanism mechanism =
        auction.mechanism == Mechanism::iso_prime ? Mechanism::prime : auction.mechanism;
    publish(auction.start, Feed::ais,
            AuctionNotice{auction.instrument, mechanism, std::to_string(++notices_), auction.side,
                          auction.start_price, 0, auction.size});
  }

  void publish(Timestamp time, Feed feed, EventBody body) {
    const auto jitter = std::chrono::microseconds(static_cast<std::int64_t>(random_() % 2001) - 1000);
    day_.add(time + jitter, feed, std::move(body));
  }

  RecordedDay& day_;
  std::mt19937& random_;
  std::uint64_t last_execution_ = 0;
  int notices_ = 0;
};

Lines traded_by_order(const Transcript& transcript) {
  std::map<std::string, Quantity> traded;
  for (const Fill& fill : transcript.all<Fill>()) {
    const std::string contra = fill.contra ? fill.contra->order.member + "/" + fill.contra->order.id : "";
    traded[fill.ticket->order.member + "/" + fill.ticket->order.id + " " + to_string(fill.price) + " " +
           contra] += fill.size;
  }
  Lines lines;
  for (const auto& [terms, size] : traded) lines.push_back(terms + " " + std::to_string(size));
  return lines;
}

Lines auction_sizes(const Transcript& transcript) {
  Lines sizes;
  for (const Auction& auction : transcript.all<Auction>()) {
    sizes.push_back(auction.initiator->order.id + " step " + std::to_string(auction.step) + " " +
                    reconcile::size_at_price(auction.filled, auction.start_price));
  }
  return sizes;
}

Lines unshared(Lines a, Lines b) {
  std::ranges::sort(a);
  std::ranges::sort(b);
  Lines lines;
  std::ranges::set_symmetric_difference(a, b, std::back_inserter(lines));
  return lines;
}

RecordedDay random_day(std::mt19937& random) {
  std::vector<test::Dice> steps(120 + random() % 40);
  for (test::Dice& dice : steps)
    std::ranges::generate(dice, [&] { return static_cast<std::uint16_t>(random()); });
  RecordedDay day(test::random_table(steps, test::FlowKind::everything));
  day.settings.input.complete_flow = true;
  day.add(at_ms(600'000), Feed::ais, Bulletin{});
  return day;
}

/// Drops one public message in twenty. Each gap shows with its channel's next heartbeat.
void lose_packets(RecordedDay& day, std::mt19937& random) {
  std::ranges::stable_sort(day.events, {}, &Event::time);
  for (Event& event : day.events) {
    const bool is_public =
        std::holds_alternative<Trade>(event.body) || std::holds_alternative<AuctionNotice>(event.body);
    if (!is_public || random() % 20 != 0) continue;
    event.body = Gap{1, 1, event.time - Milliseconds(1)};
    event.time += Milliseconds(1000);
  }
}

}  // namespace

TEST_CASE("Lost packets, and members whose reports are not captured, make no difference") {
  const unsigned seed = GENERATE(range(0U, 40U));
  CAPTURE(seed);
  std::mt19937 random(seed);
  RecordedDay day = random_day(random);
  const Transcript model = day.replay();
  FaithfulRecord(day, random).add_all(model);

  const std::string captured = std::array{"BD", "MM", "CU1", "nobody"}[seed % 4];
  std::erase_if(day.events, [&](const Event& event) {
    const auto* report = std::get_if<Report>(&event.body);
    return report != nullptr && !report->member.starts_with(captured);
  });
  lose_packets(day, random);
  const Transcript linked = day.replay();
  CHECK_THAT(linked.differences(), Catch::Matchers::Equals(Lines{}));
  CHECK_THAT(unshared(traded_by_order(linked), traded_by_order(model)), Catch::Matchers::Equals(Lines{}));
}

TEST_CASE("A record that agrees with the model, a millisecond either way, changes only the basis") {
  const unsigned seed = GENERATE(range(0U, 20U));
  CAPTURE(seed);
  std::mt19937 random(seed);
  RecordedDay day = random_day(random);
  const Transcript model = day.replay();
  FaithfulRecord record(day, random);
  record.add_all(model);
  const Transcript linked = day.replay();

  CHECK_THAT(linked.differences(), Catch::Matchers::Equals(Lines{}));
  CHECK_THAT(linked.unlinked(), Catch::Matchers::Equals(Lines{}));
  CHECK_THAT(unshared(traded_by_order(linked), traded_by_order(model)), Catch::Matchers::Equals(Lines{}));
  CHECK_THAT(unshared(auction_sizes(linked), auction_sizes(model)), Catch::Matchers::Equals(Lines{}));
  CHECK(linked.prints().size() == record.prints);
  CHECK(std::ranges::count(linked.all<Fill>(), Basis::modelled, &Fill::basis) == 0);
  CHECK(std::ranges::count(linked.all<Auction>(), Basis::modelled, &Auction::basis) == 0);
  CHECK(std::ranges::none_of(linked.all<Print>(), [](const Print& print) { return print.tickets.empty(); }));
}

TEST_CASE("The model recovers from a difference, and a what-if run does not") {
  RecordedDay day(test::tight_market + R"(
    order 1 BD1 sell 10 A 3.03
    @1000 order 2 BD2 buy 10 A 3.03 ioc
    @2000 order 3 BD3 buy 10 A 3.03 ioc
    @9000 status open)");
  day.add(at_ms(1001), Feed::fix, Report{"2", "BD2", ReportState::accepted});
  day.add(at_ms(2001), Feed::fix, Report{"3", "BD3", ReportState::fill, 303_cents, 10});

  const Transcript adopted = day.replay();
  CHECK(adopted.differences() == Lines{"missing_fill BD2/2: 10 at 3.03 | no fill"});
  CHECK(adopted.fills() ==
        Lines{"BD1/1 10 at 3.03 with BD3/3 modelled", "BD3/3 10 at 3.03 with BD1/1 observed"});

  const Transcript what_if = day.replay(ReconcileMode::what_if);
  CHECK(what_if.differences().size() == 2);
  CHECK(what_if.fills() ==
        Lines{"BD2/2 10 at 3.03 with BD1/1 modelled", "BD1/1 10 at 3.03 with BD2/2 modelled"});
}

TEST_CASE("Of two orders whose trade is taken back, the one that the record shows open rests again") {
  const auto [first_side, second_side, reported, last_side] =
      GENERATE(table<std::string, std::string, std::string, std::string>({
          {"buy", "sell", "1", "sell"},
          {"buy", "sell", "2", "buy"},
          {"sell", "buy", "1", "buy"},
          {"sell", "buy", "2", "sell"},
      }));
  RecordedDay day(test::tight_market + "order 1 BD1 " + first_side + " 5 A 3.03 \n @1 order 2 BD2 " +
                  second_side + " 5 A 3.03 \n @3000 order 3 BD3 " + last_side +
                  " 5 A 3.03 \n @9000 status open");
  const std::string member = "BD" + reported;
  const std::string name = member + "/" + reported;
  day.add(at_ms(2), Feed::fix, Report{reported, member, ReportState::accepted});
  day.add(at_ms(3001), Feed::fix, Report{reported, member, ReportState::fill, 303_cents, 5});
  const Transcript linked = day.replay();
  CHECK(linked.differences() == Lines{"missing_fill " + name + ": 5 at 3.03 | no fill"});
  CHECK(linked.fills() ==
        Lines{"BD3/3 5 at 3.03 with " + name + " modelled", name + " 5 at 3.03 with BD3/3 observed"});
}

TEST_CASE("A part filled at another price leaves the rest its contra side") {
  RecordedDay day(test::tight_market + R"(
    order 1 BD1 sell 10 A 3.03
    order 2 BD2 buy  10 A 3.03
    @9000 status open)");
  day.add(at_ms(1), Feed::fix, Report{"2", "BD2", ReportState::fill, 302_cents, 4});
  day.add(at_ms(1), Feed::fix, Report{"2", "BD2", ReportState::fill, 303_cents, 6});
  CHECK_THAT(day.replay().fills(),
             Catch::Matchers::UnorderedEquals(Lines{"BD2/2 4 at 3.02 with nobody observed",
                                                    "BD2/2 6 at 3.03 with BD1/1 observed",
                                                    "BD1/1 6 at 3.03 with BD2/2 modelled"}));
}

TEST_CASE("An order that the exchange never fills is one difference, however often the quote is refreshed") {
  RecordedDay day(test::tight_market + R"(
    order 1 BD1 buy 10 A 3.05
    @1000 quote A EMERALD 3.00x10 3.05x10
    @2000 quote A EMERALD 3.00x10 3.05x20
    @9000 status open)");
  day.add(at_ms(1), Feed::fix, Report{"1", "BD1", ReportState::accepted});
  const Transcript linked = day.replay();
  CHECK(linked.differences() == Lines{"missing_fill BD1/1: 10 at 3.05 | no fill"});
  CHECK(linked.fills().empty());
}

TEST_CASE("An order that the exchange took against the model's reject trades in the model too") {
  RecordedDay day(test::tight_market + "order 1 BD1 buy 10 A 9.00 \n @9000 status open");
  day.add(at_ms(1), Feed::fix, Report{"1", "BD1", ReportState::accepted});
  day.add(at_ms(1), Feed::fix, Report{"1", "BD1", ReportState::fill, 305_cents, 10});
  const Transcript linked = day.replay();
  CHECK(linked.differences() == Lines{"missing_reject BD1/1: rejected (order_monitor) | accepted"});
  CHECK(linked.fills() == Lines{"BD1/1 10 at 3.05 with nobody observed"});
}

TEST_CASE("A fill or a cancel that is reported against a standing quote comes off it") {
  const auto [state, fills] = GENERATE(table<ReportState, Lines>({
      {ReportState::fill,
       {"MM1/ 4 at 1.20 with nobody observed", "BD1/1 6 at 1.20 with MM1/ modelled",
        "MM1/ 6 at 1.20 with BD1/1 modelled"}},
      {ReportState::cancelled, {}},
  }));
  // The day ends with the order, so no report of its fill is missed.
  RecordedDay day("maker A MM1 1.10x10 1.20x10 \n @1000 order 1 BD1 buy 10 A 1.20");
  day.add(at_ms(1), Feed::mei,
          Report{.member = "MM1",
                 .state = state,
                 .price = 120_cents,
                 .size = 4,
                 .instrument = parse_instrument(call),
                 .side = Side::sell});
  CHECK(day.replay().fills() == fills);
}

TEST_CASE("A missing reject is the only difference, even if the order is then not filled") {
  RecordedDay day(test::tight_market + "order 1 BD1 buy 10 A 9.00 \n @9000 status open");
  day.add(at_ms(1), Feed::fix, Report{"1", "BD1", ReportState::accepted});
  const Transcript linked = day.replay();
  CHECK(linked.differences() == Lines{"missing_reject BD1/1: rejected (order_monitor) | accepted"});
  CHECK(linked.fills().empty());
}

TEST_CASE("A ladder ends where unseen responders are reported to have filled its order") {
  const auto [time, size, auctions] = GENERATE(table<int, Quantity, std::size_t>({
      {201, 10, 1},
      {201, 6, 2},
      {401, 10, 2},
  }));
  RecordedDay day(test::collar_market + "order 1 BD1 buy 10 A-B 2.45 \n @9000 status open");
  day.add(at_ms(time), Feed::fix, Report{"1", "BD1", ReportState::fill, 210_cents, size});
  const Transcript linked = day.replay();
  CHECK(linked.auctions().size() == auctions);
  CHECK(linked.differences().size() == 1);
}

TEST_CASE("A legged fill that the record lacks takes its legs' fills with it") {
  RecordedDay day(test::tight_market + R"(
    order 1 BD1 sell 5 A 3.04
    @1000 order 2 BD2 buy 5 A-B 1.09 ioc
    @9000 status open)");
  CHECK(day.replay().fills().size() == 2);
  day.add(at_ms(1001), Feed::fix, Report{"2", "BD2", ReportState::accepted});
  const Transcript linked = day.replay();
  CHECK(linked.differences() == Lines{"missing_fill BD2/2: 5 at 1.09 | no fill"});
  CHECK(linked.fills().empty());
}

TEST_CASE("One id in two underlyings is two orders") {
  RecordedDay day(test::tight_market + R"(
    quote Z EMERALD 1.00x10 1.10x10
    order 1 BD1 buy 10 A 3.05
    order 1 BD1 buy 4 Z 1.10
    @9000 status open)");
  day.add(at_ms(1), Feed::fix,
          Report{"1", "BD1", ReportState::fill, 110_cents, 4, {}, {}, test::instrument_named("Z", {})});
  day.add(at_ms(1), Feed::fix, Report{"1", "BD1", ReportState::fill, 305_cents, 10});
  const Transcript linked = day.replay();
  CHECK(linked.differences().empty());
  CHECK(linked.fills() ==
        Lines{"BD1/1 4 at 1.10 with nobody observed", "BD1/1 10 at 3.05 with nobody observed"});
}

}  // namespace tapewatch::reconcile_test
