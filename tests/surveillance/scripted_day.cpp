#include "tests/surveillance/scripted_day.hpp"

#include <algorithm>

#include "model/overloaded.hpp"
#include "surveillance/alerts/evidence.hpp"

namespace tapewatch::scripted {

Timestamp at(Duration offset) { return from_eastern(wednesday, 10h) + offset; }
Timestamp before_close(Duration time_left) { return from_eastern(wednesday, 16h) - time_left; }

Instrument call_50() { return parse_instrument("XYZ260116C00050000"); }
Instrument call_55() { return parse_instrument("XYZ260116C00055000"); }
Instrument vertical() { return parse_instrument("B 1 XYZ260116C00050000 / S 1 XYZ260116C00055000"); }

Price mirrored(Side side, Price buyers_price) {
  return side == Side::buy ? buyers_price : 240_cents - buyers_price;
}

TicketRef ticket_for(Order order, Timestamp received, TicketRole role, std::optional<CrossMechanism> cross) {
  return std::make_shared<Ticket>(Ticket{std::move(order), role, received, Source{1, 1}, "XYZ", cross});
}

std::vector<Evidence> with_role(const Alert& alert, std::string_view role) {
  std::vector<Evidence> rows = alert.evidence;
  std::erase_if(rows, [&](const Evidence& row) { return row.role != role; });
  return rows;
}

void ScriptedDay::advance_to(Timestamp time) {
  if (!market_) {
    market_ = std::make_unique<MarketState>(settings, wednesday);
    surveillance_ = std::make_unique<Surveillance>(*market_, static_cast<FindingSink&>(*this),
                                                   [this](const Instrument&) { return home_book; });
  }
  if (time < now_) FAIL("the script goes back in time, to " << format_time(time));
  now_ = time;
  surveillance_->advance_to(time);
}

Sighting ScriptedDay::event(Timestamp time, EventBody body, Feed feed, ChannelId channel) {
  advance_to(time);
  const Event event{time, Source{0, ++records_}, feed, channel, Session::regular, std::move(body)};
  market_->apply(event);
  if (!is_quotation(event.body)) surveillance_->on_event(event);
  return {time, feed, channel, event.source};
}

void ScriptedDay::outcome(Timestamp delivered, const Outcome& outcome) {
  advance_to(delivered);
  surveillance_->on_outcome(outcome);
}

void ScriptedDay::quote(Timestamp time, const Instrument& series, Venue venue, Price bid, Price ask) {
  event(time, Quote{series, venue, {Level{bid, 50}, Level{ask, 50}}});
}

void ScriptedDay::gap(Timestamp since, Timestamp time, Feed feed, ChannelId channel) {
  event(time, Gap{100, 2, since}, feed, channel);
}

void ScriptedDay::finish(Timestamp last_quote) {
  event(last_quote,
        Quote{parse_instrument("ABC260116P00020000"), cboe, {Level{1_cents, 1}, Level{9_cents, 1}}},
        Feed::opra, other_line);
  surveillance_->finish();
}

Lines ScriptedDay::alert_lines() const {
  Lines lines;
  for (const Alert& alert : alerts) {
    lines.push_back(alert.detector + " " + (alert.member.empty() ? "-" : alert.member) + " " +
                    std::string(name(alert.confidence)));
  }
  return lines;
}

const Alert& ScriptedDay::only_alert() const {
  REQUIRE(alerts.size() == 1);
  return alerts.front();
}

void ScriptedDay::on_finding(Finding&& finding) {
  std::visit(Overloaded{[&](TradeThrough& row) { throughs.push_back(row); },
                        [&](AuctionProfile& profile) { profiles.push_back(profile); },
                        [&](UnservedDetector& detector) { unserved.push_back(detector.detector); },
                        [&](Alert& alert) {
                          const auto earlier = std::ranges::find(alerts, alert.alert_id, &Alert::alert_id);
                          if (earlier == alerts.end()) return alerts.push_back(alert);
                          append(earlier->evidence, alert.evidence);
                          alert.evidence = earlier->evidence;
                          *earlier = alert;
                        }},
             finding);
}

}  // namespace tapewatch::scripted
