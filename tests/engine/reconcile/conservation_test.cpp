#include <functional>
#include <random>

#include <fmt/core.h>

#include "tests/engine/reconcile/script.hpp"

namespace tapewatch::reconcile_test {
namespace {

/// Pairs of orders that trade as the model says. The exchange's reports of each trade come in other pieces,
/// in another order, before or after the model's fill, or never.
class ScrambledDay {
 public:
  struct Faults {
    int lost_percent = 0;
    /// The most by which a report follows its trade.
    int latest_ms = 20;
    /// Whether the exchange acknowledges each order, which shows that its member's reports are captured.
    bool acknowledges = false;
  };

  ScrambledDay(unsigned seed, Faults faults) : random_(seed), faults_(faults) {
    for (int pair = 0; pair < 8; ++pair) plan_pair(pair, 100 + draw(0, 200));
    for (const auto& [time, step] : steps_) {
      script.at(time);
      step();
    }
    script.finish();
  }

  /// By order, the size of its fills that came out.
  std::map<std::string, Quantity> filled(std::optional<Basis> basis = {}) const {
    std::map<std::string, Quantity> sizes;
    for (const auto& [name, size] : traded) sizes[name] = 0;
    for (const Fill& fill : script.all<Fill>()) {
      if (fill.basis == basis.value_or(fill.basis))
        sizes[fill.ticket->order.member + "/" + fill.ticket->order.id] += fill.size;
    }
    return sizes;
  }

  Script script;
  std::map<std::string, Quantity> traded;
  std::map<std::string, Quantity> reported;

 private:
  int draw(int least, int most) {
    return least + static_cast<int>(random_() % static_cast<unsigned>(most - least + 1));
  }

  void plan_pair(int pair, int time) {
    const std::string buyer = fmt::format("A{}/{}", pair % 2, pair);
    const std::string seller = fmt::format("B{}/{}", pair % 3, pair);
    steps_.emplace(time - 50, [=, this] {
      script.accepts(seller, "sell 100 at 1.20");
      script.accepts(buyer, "buy 100 at 1.22");
      if (!faults_.acknowledges) return;
      for (const std::string& name : {buyer, seller}) script.report(name, ReportState::accepted);
    });
    for (int count = draw(1, 4); count > 0; --count, time += draw(0, 60)) {
      const int size = draw(1, 20);
      const std::string price = fmt::format("1.2{}", draw(0, 2));
      steps_.emplace(time, [=, this] { script.trades(buyer, seller, fmt::format("{} at {}", size, price)); });
      for (const std::string& name : {buyer, seller}) plan_reports(name, size, price, time);
    }
  }

  void plan_reports(const std::string& name, int size, const std::string& price, int time) {
    traded[name] += size;
    reported.try_emplace(name, 0);
    while (size > 0) {
      const int piece = draw(1, size);
      size -= piece;
      if (draw(1, 100) <= faults_.lost_percent) continue;
      reported[name] += piece;
      steps_.emplace(time + draw(-20, faults_.latest_ms),
                     [=, this] { script.report_fill(name, fmt::format("{} at {}", piece, price)); });
    }
  }

  std::mt19937 random_;
  Faults faults_;
  std::multimap<int, std::function<void()>> steps_;
};

}  // namespace

TEST_CASE("However reports are cut and reordered, each contract comes out once, as observed", "[property]") {
  const ScrambledDay day(GENERATE(range(0U, 200U)), {});
  CHECK(day.filled(Basis::observed) == day.traded);
  CHECK(day.filled() == day.traded);
}

TEST_CASE("With reports lost, all that was reported is observed, and no more comes out than traded",
          "[property]") {
  const ScrambledDay day(GENERATE(range(0U, 200U)), {.lost_percent = 30});
  CHECK(day.filled(Basis::observed) == day.reported);
  for (const auto& [name, size] : day.filled()) REQUIRE(size <= day.traded.at(name));
}

TEST_CASE("Where both sides' reports are captured, a late one is not counted twice", "[property]") {
  const ScrambledDay day(GENERATE(range(0U, 200U)), {.latest_ms = 700, .acknowledges = true});
  CHECK(day.filled() == day.traded);
}

}  // namespace tapewatch::reconcile_test
