#pragma once

#include <functional>

#include "db/run_writer.hpp"
#include "tests/support/files.hpp"

// Builds databases from results written by hand.

namespace tapewatch::test {

inline const Instrument call_50 = parse_instrument("XYZ230421C00050000");
inline const Instrument call_spread = parse_instrument("B 1 XYZ230421C00050000 / S 1 XYZ230421C00055000");

/// An Eastern time of day, by default on the date of SampleRun.
inline Timestamp eastern(const std::string& clock, const std::string& date = "2023-03-15") {
  return parse_time(date + "T" + clock);
}

inline TicketRef sample_ticket(const std::string& id, const std::string& member, Side side = Side::buy,
                               const Instrument& instrument = call_50,
                               const std::string& clock = "10:00:00") {
  const Order order{
      .id = id, .member = member, .instrument = instrument, .side = side, .size = 10, .price = 225_cents};
  return std::make_shared<Ticket>(
      Ticket{.order = order, .received = eastern(clock), .source = {0, 7}, .underlying = "XYZ"});
}

inline OrderEvent accepted(const TicketRef& ticket, ModelStep step = 1) {
  return {ticket->received,
          ticket,
          OrderEventKind::accepted,
          ticket->order.price,
          ticket->order.size,
          {},
          {},
          step};
}

inline Alert sample_alert(const std::string& id, int score = 50, const std::string& member = "BD1") {
  return {.alert_id = id,
          .time = eastern("10:00:00"),
          .detector = "iso_trade_through",
          .score = score,
          .venue = Venue::emerald,
          .instrument = call_50,
          .underlying = "XYZ",
          .member = member,
          .summary = member + " traded through CBOE",
          .rule = "1401"};
}

/// One run of one input file.
struct SampleRun {
  std::string date = "2023-03-15";
  std::string label = "main";
  Shard shard;
  std::string settings = R"({"rules":{"mpc_setting":0.25}})";
  std::string digest = "aaaa";
  std::vector<Outcome> outcomes;
  std::vector<Finding> findings;

  Accounts accounts() const {
    return {.inputs = {{"day.pcap", "pcap", digest, 1000, 10, 7, 2, 1}},
            .run_inputs = {0},
            .channels = {{0, Feed::opra, "line 1", {20, 17, 2, 1, 3}}},
            .skipped = {{"not_udp", SkipUnit::record, 1, {0, 4}}},
            .gaps = {{Feed::opra, "line 1", 5, 2, eastern("09:59:59", date), eastern("10:00:00", date)}}};
  }

  void write_to(RunWriter& writer) const {
    writer.begin_run(
        {.trading_date = parse_date(date), .label = label, .shard = shard, .settings_json = settings});
    for (Outcome outcome : outcomes) writer.on_outcome(std::move(outcome));
    for (Finding finding : findings) writer.on_finding(std::move(finding));
  }

  PublishedRun store(const std::string& path, EarlierRuns earlier = EarlierRuns::keep) const {
    RunWriter writer(path);
    write_to(writer);
    return writer.publish({accounts()}, earlier).at(0);
  }
};

/// Five closing auctions of one member on that date, which make a close_auction_pattern.
inline std::vector<Finding> closing_auctions(const std::string& date, int first = 0, int count = 5) {
  std::vector<Finding> profiles;
  for (int n = first; n < first + count; ++n) {
    profiles.emplace_back(AuctionProfile{.auction_id = "A" + std::to_string(n),
                                         .start = eastern("15:59:59", date) + Milliseconds(n),
                                         .instrument = call_spread,
                                         .underlying = "XYZ",
                                         .member = "BD1",
                                         .group = "BD1",
                                         .closing = true,
                                         .filled = 10,
                                         .source = Source{0, static_cast<std::uint64_t>(100 + n)}});
  }
  return profiles;
}

using Rows = std::vector<std::string>;

/// Each row with | between its columns, and - for NULL.
inline Rows rows(const std::string& path, const std::string& query) {
  return open_database(path).all(query, {}, [](sql::Statement& row) {
    std::string line;
    for (int index = 0; index < row.column_count(); ++index) {
      const sql::Value value = row.column(index);
      line += index == 0 ? "" : "|";
      line += value.type == sql::Value::Type::null      ? "-"
              : value.type == sql::Value::Type::integer ? std::to_string(value.integer)
                                                        : std::string(value.text);
    }
    return line;
  });
}

}  // namespace tapewatch::test
