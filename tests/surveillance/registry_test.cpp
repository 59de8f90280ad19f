#include "surveillance/registry.hpp"

#include <algorithm>

#include "surveillance/coverage.hpp"
#include "surveillance/detector.hpp"
#include "tests/surveillance/scripted_day.hpp"

namespace tapewatch::scripted {
namespace {

/// As a program outside the tree would write one. No other test trades this size.
class HugePrint : public Detector {
 public:
  explicit HugePrint(const DetectorContext& context) : context_(context) {}

  void on_event(const Event& event) override {
    const auto* print = std::get_if<Trade>(&event.body);
    if (print == nullptr || print->size < 1'000'000) return;
    context_.alerts.raise({.alert = {.time = event.time,
                                     .detector = "huge_print",
                                     .venue = print->venue,
                                     .summary = "A huge print"},
                           .subject = format_time(event.time),
                           .weight = {.base = 10, .contracts = print->size}});
  }

 private:
  DetectorContext context_;
};

}  // namespace

TEST_CASE("a detector registered from outside is listed, run and scored") {
  register_detector({.name = "huge_print", .watch = make_detector<HugePrint>});
  CHECK(detector_names() == Lines{"iso_trade_through", "trade_through", "close_truncated_cross",
                                  "close_auction_pattern", "close_prearranged", "close_marking",
                                  "collar_breach", "huge_print"});
  ScriptedDay day;
  day.event(at(0s), Trade{call_50(), cboe, 120_cents, 1'000'000});
  day.finish();
  CHECK(day.only_alert().summary == "A huge print.");
  CHECK(day.only_alert().score == 30);
}

TEST_CASE("a detector that cannot be registered is refused with the cause") {
  const auto watch = make_detector<HugePrint>;
  CHECK_THROWS_WITH(register_detector({.name = "trade_through", .watch = watch}), test::contains("is taken"));
  CHECK_THROWS_WITH(register_detector({.name = "Huge print", .watch = watch}), test::contains("lower-case"));
  CHECK_THROWS_WITH(register_detector({.name = "idle"}), test::contains("neither watches nor reviews"));
}

TEST_CASE("a run says which detectors its inputs could not serve") {
  const auto [body, feed, unserved] = GENERATE(table<EventBody, Feed, Lines>({
      {Bulletin{},
       Feed::opra,
       {"close_truncated_cross", "close_auction_pattern", "close_prearranged", "close_marking",
        "collar_breach"}},
      {AuctionNotice{}, Feed::ais, {"close_auction_pattern", "close_prearranged", "collar_breach"}},
      {AuctionNotice{.member = "BD1"}, Feed::ais, {"close_prearranged", "collar_breach"}},
      {Order{}, Feed::fix, {"collar_breach"}},
  }));
  ScriptedDay day;
  day.quote(at(0s), call_50(), cboe, 110_cents, 130_cents);
  day.event(at(0s), Trade{call_50(), box, 120_cents, 1});
  day.event(at(0s), body, feed);
  day.finish();
  CHECK(day.unserved == unserved);
}

TEST_CASE("orders and reports serve every detector, but only beside quotes") {
  Coverage inputs{.orders = true, .reports = true};
  const auto unserved = [&] {
    return std::ranges::count_if(all_detectors(), [&](const DetectorEntry& entry) {
      return entry.lacks && !entry.lacks(inputs).empty();
    });
  };
  CHECK(unserved() == 4);
  FeedHealth health;
  health.note_feed(Feed::opra);
  inputs.isos_beside_quotes = inputs.prints_beside_quotes = true;
  inputs.note(health);
  CHECK(unserved() == 0);
}

}  // namespace tapewatch::scripted
