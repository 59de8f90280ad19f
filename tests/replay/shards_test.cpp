#include "db/merge.hpp"
#include "replay/replay.hpp"
#include "tests/db/sample_runs.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/packets.hpp"

namespace tapewatch::test {
namespace {

/// Replays an input in so many shards, merges them and runs the query.
Rows merged_rows(const std::string& content, int count, const std::string& query) {
  const TempFolder folder;
  const std::string input = folder.write("input", content);
  const std::string database = folder / "day.db";
  for (int index = 0; index < count; ++index) {
    Ledger ledger;
    replay({.merge = {.inputs = {input}}, .database = database, .shard = {index, count}}, {}, ledger);
  }
  merge_databases({database}, database, EarlierRuns::keep);
  return rows(database, query);
}

const std::string order_columns =
    "time,type,instrument,id,member,side,size,price,state,venue,bid,bid_size,ask,ask_size\n";

}  // namespace

// Of four shards, IWM is in the second and QQQ in the third.

TEST_CASE("a malformed quote counts once in the merged day, whichever shard it belongs to") {
  std::string quote = opra_quote(1).replace(12, 4, GENERATE("XYZ ", "IWM "));
  quote[16] = '?';
  const OpraBlock block{.messages = {opra_quote(1), quote}};
  const std::string capture = pcap_file({{0, ethernet(udp_in_ip("224.0.204.1:45001", block.bytes()))}});
  CHECK(merged_rows(capture, GENERATE(1, 4),
                    "SELECT messages, malformed, damaged, count FROM feed_stats, inputs, skipped") ==
        Rows{"2|1|1|1"});
}

TEST_CASE("a report that is timed just before its order is linked to it in any number of shards") {
  const std::string events = order_columns +
                             "2023-03-15T10:00:00.000,report,,1,BD1,,,,rejected\n"
                             "2023-03-15T10:00:00.001,order,IWM230421C00050000,1,BD1,buy,10,1.00\n";
  CHECK(merged_rows(events, GENERATE(1, 4),
                    "SELECT kind, order_id, (SELECT count(*) FROM unlinked) FROM differences") ==
        Rows{"unexpected_reject|1|0"});
}

TEST_CASE("a detector is served by inputs that are in different shards") {
  const std::string events = order_columns +
                             "2023-03-15T10:00:00,quote,IWM230421C00050000,,,,,,,CBOE,1.00,10,1.10,10\n"
                             "2023-03-15T10:00:01,order,IWM230421C00050000,1,BD1,buy,10,1.00\n"
                             "2023-03-15T10:00:02,report,QQQ230421C00050000,2,BD2,,,,accepted\n";
  CHECK(merged_rows(events, GENERATE(1, 4), "SELECT detector FROM unserved_detectors ORDER BY 1") ==
        Rows{"iso_trade_through", "trade_through"});
}

TEST_CASE("prints are counted once, and serve their detectors, in any number of shards") {
  const std::string events = order_columns +
                             "2023-03-15T10:00:00,quote,IWM230421C00050000,,,,,,,CBOE,1.00,10,1.10,10\n"
                             "2023-03-15T10:00:01,trade,IWM230421C00050000,,,,7,1.05,,BOX\n"
                             "2023-03-15T10:00:02,trade,QQQ230421C00050000,,,,9,1.05,,BOX\n";
  const int shards = GENERATE(1, 4);
  CHECK(merged_rows(events, shards,
                    "SELECT venue, judged, reason, prints, contracts FROM print_counts ORDER BY 2") ==
        Rows{"BOX|0|no_away_quote|1|9", "BOX|1|-|1|7"});
  CHECK(
      merged_rows(events, shards, "SELECT 1 FROM unserved_detectors WHERE detector LIKE '%through'").empty());
}

TEST_CASE("a replay of one date counts the others' messages as skipped, and notes their dates") {
  const TempFolder folder;
  const std::string input =
      folder.write("input", order_columns +
                                "2023-03-14T10:00:00,order,XYZ230421C00050000,1,BD1,buy,1,1.00\n"
                                "2023-03-15T10:00:00,order,XYZ230421C00050000,2,BD1,buy,1,1.00\n"
                                "2023-03-17T10:00:00,order,XYZ230421C00050000,3,BD1,buy,1,1.00\n");
  Ledger ledger;
  replay({.merge = {.inputs = {input}}, .database = folder / "db", .date = parse_date("2023-03-15")}, {},
         ledger);
  CHECK(
      rows(folder / "db",
           "SELECT trading_date, order_id, messages, reason, count FROM runs, orders, feed_stats, skipped") ==
      Rows{"2023-03-15|2|1|other_date|2"});
  CHECK(ledger.dates_of(0) ==
        std::set{parse_date("2023-03-14"), parse_date("2023-03-15"), parse_date("2023-03-17")});
}

}  // namespace tapewatch::test
