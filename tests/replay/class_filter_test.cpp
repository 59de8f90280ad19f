#include "replay/class_filter.hpp"

#include "model/class_family.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch {
namespace {

using namespace std::chrono_literals;
using ShardList = std::vector<int>;

/// The four filters of a day in four shards.
class FourShards {
 public:
  FourShards() {
    for (int index = 0; index < 4; ++index)
      filters_.emplace_back(std::vector<std::string>{}, Shard{index, 4}, 50ms);
  }

  /// The shards that keep it.
  ShardList keeping(EventBody body, Duration time = {}) {
    const Event event{.time = Timestamp(time), .body = std::move(body)};
    return those([&](ClassFilter& filter) { return filter.keeps(event); });
  }

  ShardList releasing(Duration time) {
    return those([&](ClassFilter& filter) { return !filter.take_waiting(Timestamp(time)).empty(); });
  }

  ShardList ending_day() {
    return those([](ClassFilter& filter) { return !filter.end_day().empty(); });
  }

 private:
  template <typename Test>
  ShardList those(Test test) {
    ShardList shards;
    for (int index = 0; ClassFilter & filter : filters_) {
      if (test(filter)) shards.push_back(index);
      ++index;
    }
    return shards;
  }

  std::vector<ClassFilter> filters_;
};

Instrument call_on(const std::string& root) { return parse_instrument(root + "230421C00050000"); }

Order order_in(const std::string& root, const std::string& id = "1") {
  return {.id = id, .member = "BD1", .instrument = call_on(root)};
}

ShardList shard_of(const std::string& root) { return FourShards().keeping(Trade{call_on(root)}); }

}  // namespace

TEST_CASE("an adjusted or weekly root is of its underlying's family") {
  const auto [root, family] = GENERATE(table<std::string, std::string>({{"XYZ", "XYZ"},
                                                                        {"SDS1", "SDS"},
                                                                        {"2QQQ", "QQQ"},
                                                                        {"BRK.B", "BRKB"},
                                                                        {"SPXW", "SPX"},
                                                                        {"SNOW", "SNOW"}}));
  CHECK(class_family(root) == family);
}

TEST_CASE("a class's shard is fixed, so that machines and versions agree") {
  // FNV-1a and the mixing step, worked apart from the program.
  const auto [root, shard] =
      GENERATE(table<std::string, int>({{"XYZ", 0}, {"IWM", 1}, {"QQQ", 2}, {"SPY", 3}}));
  CHECK(shard_of(root) == ShardList{shard});
}

TEST_CASE("a class's legs, stock and adjusted roots are in one shard") {
  const std::string instrument =
      GENERATE("IWM", "IWM1230421P00050000", "B 1 IWM230421C00050000 / S 100 IWM",
               "S 100 IWM / B 1 IWM230421C00050000", "S 1 IWM1230421C00055000 / B 1 IWM230421C00050000");
  CHECK(FourShards().keeping(Trade{parse_instrument(instrument)}) == shard_of("IWM"));
}

TEST_CASE("a definition moves a root to its underlying's shard") {
  FourShards shards;
  CHECK(shards.keeping(Trade{call_on("IWM")}) == shard_of("IWM"));
  shards.keeping(SeriesDefinition{.symbol = std::get<OptionSymbol>(call_on("IWM")), .underlying = "QQQ"});
  CHECK(shards.keeping(Trade{call_on("IWM")}) == shard_of("QQQ"));
}

TEST_CASE("a message that names only an id follows what bore that id") {
  FourShards shards;
  shards.keeping(order_in("IWM"));
  shards.keeping(Cross{.agency = order_in("QQQ", "2"), .contra_id = "3"});
  shards.keeping(BookOrder{.exchange_order_id = "1", .instrument = call_on("SPY")});

  CHECK(shards.keeping(Cancel{"1", "BD1"}) == shard_of("IWM"));
  CHECK(shards.keeping(Cancel{"1", ""}) == shard_of("IWM"));
  CHECK(shards.keeping(Replace{"1", "BD1", "4"}) == shard_of("IWM"));
  CHECK(shards.keeping(Report{.id = "4", .member = "BD1", .trade_id = "T"}) == shard_of("IWM"));
  CHECK(shards.keeping(Report{.id = "4", .member = "BD1", .instrument = ProductId{7}}) == shard_of("IWM"));
  CHECK(shards.keeping(Report{.state = ReportState::fill_cancelled, .trade_id = "T"}) == shard_of("IWM"));
  CHECK(shards.keeping(Report{.id = "3", .member = "BD1"}) == shard_of("QQQ"));
  CHECK(shards.keeping(BookOrderClosed{"1"}) == shard_of("SPY"));
}

TEST_CASE("a cancel reaches each class in which its id was used that day") {
  FourShards shards;
  shards.keeping(order_in("IWM"));
  shards.keeping(order_in("QQQ"));
  CHECK(shards.keeping(Cancel{"1", "BD1"}) == ShardList{1, 2});
  shards.ending_day();
  shards.keeping(order_in("QQQ"));
  CHECK(shards.keeping(Cancel{"1", "BD1"}) == ShardList{2});
}

TEST_CASE("what has no class goes to the first shard, and what concerns all goes to each") {
  const auto [body, expected] = GENERATE(table<EventBody, ShardList>({
      {Cancel{"unknown", "BD1"}, {0}},
      {Trade{ProductId{7}}, {0}},
      {BookOrderClosed{"unknown"}, {0}},
      {Gap{}, {0, 1, 2, 3}},
      {MassCancel{"BD1"}, {0, 1, 2, 3}},
      {Status{"IWM"}, {0, 1, 2, 3}},
  }));
  CHECK(FourShards().keeping(body) == expected);
}

TEST_CASE("a report that comes before its order waits for it") {
  FourShards shards;
  CHECK(shards.keeping(Report{.id = "1", .member = "BD1"}).empty());
  CHECK(shards.releasing(50ms).empty());

  SECTION("and joins it") {
    shards.keeping(order_in("QQQ"), 50ms);
    CHECK(shards.releasing(50ms) == shard_of("QQQ"));
    CHECK(shards.ending_day().empty());
  }
  SECTION("but not for ever") { CHECK(shards.releasing(50ms + 1ns) == ShardList{0}); }
  SECTION("and is not lost when the day ends") { CHECK(shards.ending_day() == ShardList{0}); }
}

TEST_CASE("a list of underlyings keeps those classes alone") {
  ClassFilter filter({"BRK.B", "SPX"}, {}, 50ms);
  const auto [root, kept] =
      GENERATE(table<std::string, bool>({{"BRKB", true}, {"SPXW", true}, {"SPX1", true}, {"SPY", false}}));
  CHECK(filter.keeps({.body = Trade{call_on(root)}}) == kept);
}

}  // namespace tapewatch
