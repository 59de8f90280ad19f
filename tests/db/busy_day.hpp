#pragma once

#include "tests/db/sample_runs.hpp"

namespace tapewatch::test {

/// BD2's order C1 buys 10 call spreads at 2.25 and is collared at 2.10. In the cLEP, A1, BD3 responds
/// and sells 4. The rest is posted, and expires. The exchange's report disagrees about the price.
inline SampleRun busy_day() {
  const TicketRef order = sample_ticket("C1", "BD2", Side::buy, call_spread);
  const TicketRef response = sample_ticket("R1", "BD3", Side::sell, call_spread, "10:00:00.05");
  const Timestamp start = eastern("10:00:00");
  const Timestamp end = eastern("10:00:00.2");
  const Sighting print{end, Feed::ctom, 0, {0, 9}};
  const Auction auction{.auction_id = "A1",
                        .mechanism = Mechanism::clep,
                        .instrument = call_spread,
                        .underlying = "XYZ",
                        .initiator = order,
                        .member = "BD2",
                        .start_price = 210_cents,
                        .size = 10,
                        .ladder_id = "A1",
                        .start = start,
                        .timer = Milliseconds(200),
                        .series_close = eastern("16:00:00"),
                        .national = {165_cents, 185_cents},
                        .why = {"518(e)"},
                        .end = end,
                        .filled = 4,
                        .responses = {{response, response->received, Side::sell, 210_cents, 4}},
                        .allocations = {{response, "other", 210_cents, 4}},
                        .basis = Basis::observed,
                        .notice = Sighting{start, Feed::ais, 0, {0, 8}},
                        .prints = {print},
                        .modelled_filled = 4,
                        .modelled_start = ModelMoment{start, 3},
                        .modelled_end = ModelMoment{end, 6}};
  const auto fill = [&](const TicketRef& ticket, const TicketRef& contra) {
    return Fill{end,
                ticket,
                contra,
                ticket->order.side,
                210_cents,
                4,
                1,
                ticket == order,
                "A1",
                "T1",
                Basis::observed,
                {"518(d)(7)"},
                {print},
                ModelMoment{end, ticket == order ? 7U : 8U}};
  };
  Alert alert = sample_alert("a1", 70, "BD2");
  alert.detector = "collar_breach";
  alert.time = end;
  alert.instrument = call_spread;
  alert.order_id = "C1";
  alert.auction_id = "A1";
  alert.summary = "BD2 was filled beyond its collar";
  alert.evidence = {{end, "execution", "4 at 2.10", Source{0, 9}},
                    {start,
                     "quote",
                     "CBOE 1.10 x 1.18",
                     {},
                     call_50,
                     Venue::cboe,
                     {},
                     {},
                     {Level{110_cents, 5}, Level{118_cents, 50}}}};

  SampleRun run;
  run.outcomes = {
      accepted(order),
      Collar{start,
             order,
             CollarKind::mpc,
             210_cents,
             185_cents,
             Side::buy,
             {"518.05(f)", "collar 2.10 = cNBO 1.85 + 0.25"},
             2},
      AuctionStarted{auction},
      accepted(response, 4),
      OrderEvent{eastern("10:00:00.1"), order, OrderEventKind::request_rejected, {}, 0, "in_auction", {}, 5},
      OrderEvent{end, order, OrderEventKind::posted, 225_cents, 6, {}, {}, 9},
      fill(order, response),
      fill(response, order),
      auction,
      Print{end,
            {call_spread, Venue::emerald, 210_cents, 4, 'S', "T1"},
            "XYZ",
            {print},
            {order, response},
            "A1"},
      Difference{end, DifferenceKind::price, order, "A1", "2.05", "2.10", {}, print},
      Unlinked{"report_for_unknown_order",
               {eastern("11:00:00"), Feed::fix, 0, {0, 10}},
               "BD9",
               "Z9",
               {},
               "cancelled"},
      OrderEvent{eastern("16:00:00"), order, OrderEventKind::expired, {}, 6, "close", {}, 10}};
  run.findings = {alert,
                  TradeThrough{end, call_50, Venue::emerald, "BD2", "C1", true, 120_cents, 4, Venue::cboe,
                               118_cents, 50, 20, Disposition::unswept, "a1"},
                  AuctionProfile{"A1",
                                 start,
                                 Mechanism::clep,
                                 call_spread,
                                 "XYZ",
                                 "BD2",
                                 "BD2",
                                 "C1",
                                 true,
                                 "",
                                 4,
                                 {{"BD3", "BD3", 4}}},
                  UnservedDetector{"trade_through", "needs away quotes"}};
  return run;
}

/// What the views show of busy_day(), whichever way it came to be stored.
inline const std::vector<std::pair<std::string, Rows>> busy_day_rows{
    {"SELECT trading_date, venue, label, settings FROM runs",
     {R"(2023-03-15|EMERALD|main|{"rules":{"mpc_setting":0.25}})"}},
    {"SELECT path, sha256, bytes, records, records_used, records_duplicated, records_skipped FROM inputs",
     {"day.pcap|aaaa|1000|10|7|2|1"}},
    {"SELECT feed, channel, messages, duplicates, missing, malformed FROM feed_stats",
     {"opra|line 1|20|17|2|1"}},
    {"SELECT reason, count, first_path, first_record FROM skipped", {"not_udp|1|day.pcap|4"}},
    {"SELECT feed, channel, first_sequence, count, time_ns, time_et FROM gaps",
     {"opra|line 1|5|2|1678888800000000000|2023-03-15T10:00:00.000000000-04:00"}},
    {"SELECT instrument, price, size, condition, trade_id FROM trades",
     {"B 1 XYZ230421C00050000 / S 1 XYZ230421C00055000|2.1|4|S|T1"}},
    {"SELECT seq, order_id, member, side, event, price, size, reason, rule FROM order_events ORDER BY seq",
     {"1|C1|BD2|buy|accepted|2.25|10|-|-", "2|R1|BD3|sell|accepted|2.25|10|-|-",
      "3|C1|BD2|buy|posted|2.25|6|-|-", "4|C1|BD2|buy|expired|-|6|close|-"}},
    {"SELECT order_id, member, reason FROM refused_requests", {"C1|BD2|in_auction"}},
    {"SELECT order_id, role, origin, tif, path, record FROM orders ORDER BY 1",
     {"C1|order|broker_dealer|day|day.pcap|7", "R1|order|broker_dealer|day|day.pcap|7"}},
    {"SELECT order_id, member, kind, price, reference_price FROM collars", {"C1|BD2|mpc|2.1|1.85"}},
    {"SELECT order_id, member, side, price, size, contra_order_id, contra_member, auction_id, basis FROM "
     "fills ORDER BY 1",
     {"C1|BD2|buy|2.1|4|R1|BD3|A1|observed", "R1|BD3|sell|2.1|4|C1|BD2|A1|observed"}},
    {"SELECT auction_id, mechanism, order_id, member, side, start_price, size, end_ns - start_ns, "
     "end_reason, filled,"
     " basis, national_ask, modelled_filled FROM auctions",
     {"A1|clep|C1|BD2|buy|2.1|10|200000000|timer|4|observed|1.85|4"}},
    {"SELECT auction_id, order_id, member, side, price, size FROM auction_responses",
     {"A1|R1|BD3|sell|2.1|4"}},
    {"SELECT auction_id, member, tier, price, size, basis FROM auction_allocations",
     {"A1|BD3|other|2.1|4|modelled"}},
    {"SELECT instrument, venue, member, iso, price, away_venue, away_price, away_size, swept_size, "
     "disposition"
     " FROM trade_throughs",
     {"XYZ230421C00050000|EMERALD|BD2|1|1.2|CBOE|1.18|50|20|unswept"}},
    {"SELECT kind, order_id, member, auction_id, expected, observed FROM differences",
     {"price|C1|BD2|A1|2.05|2.10"}},
    {"SELECT reason, feed, order_id, instrument, path, record FROM unlinked",
     {"report_for_unknown_order|fix|Z9|-|day.pcap|10"}},
    {"SELECT alert_id, detector, score, confidence, venue, underlying, member, order_id, auction_id, rule, "
     "basis FROM alerts",
     {"a1|collar_breach|70|high|EMERALD|XYZ|BD2|C1|A1|1401|modelled"}},
    {"SELECT alert_id, role, detail, path, record FROM alert_evidence ORDER BY time_ns",
     {"a1|quote|CBOE 1.10 x 1.18|-|-", "a1|execution|4 at 2.10|day.pcap|9"}},
    {"SELECT detector, reason FROM unserved_detectors", {"trade_through|needs away quotes"}},
};

}  // namespace tapewatch::test
