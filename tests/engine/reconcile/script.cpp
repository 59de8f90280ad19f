#include "tests/engine/reconcile/script.hpp"

#include <absl/strings/str_split.h>
#include <fmt/core.h>

#include "engine/auctions/timer.hpp"

namespace tapewatch::reconcile_test {
namespace {

Date script_date() { return make_date(2023, 3, 15); }

std::string name_of(const TicketRef& ticket) {
  return ticket ? ticket->order.member + "/" + ticket->order.id : "nobody";
}

std::string in_auction(const std::string& auction_id) {
  return auction_id.empty() ? "" : " in " + auction_id;
}

std::int64_t ms_of(Timestamp time) { return (time - at_ms(0)) / Milliseconds(1); }

}  // namespace

Timestamp at_ms(std::int64_t milliseconds) {
  static const Timestamp ten = from_eastern(script_date(), std::chrono::hours(10));
  return ten + Milliseconds(milliseconds);
}

Order order_from(const std::string& name, const std::string& terms, const std::string& instrument) {
  const std::vector<std::string> words = absl::StrSplit(terms, ' ');
  const std::size_t slash = name.find('/');
  return {.id = name.substr(slash + 1),
          .member = name.substr(0, slash),
          .instrument = parse_instrument(instrument),
          .side = from_name<Side>(words.at(0)).value(),
          .size = std::stoll(words.at(1)),
          .price = words.size() > 2 ? std::optional(parse_price(words.at(3))) : std::nullopt};
}

Lines Transcript::fills() const {
  Lines lines;
  for (const Fill& fill : all<Fill>()) {
    lines.push_back(fmt::format("{} {} at {} with {} {}{}", name_of(fill.ticket), fill.size,
                                to_string(fill.price), name_of(fill.contra), name(fill.basis),
                                in_auction(fill.auction_id)));
  }
  return lines;
}

Lines Transcript::prints() const {
  Lines lines;
  for (const Print& print : all<Print>()) {
    std::string line = reconcile::size_at_price(print.trade.size, print.trade.price) + " on";
    for (const Sighting& sighting : print.sightings) line += " " + std::string(name(sighting.feed));
    if (!print.tickets.empty()) line += " by";
    for (const TicketRef& ticket : print.tickets) line += " " + name_of(ticket);
    lines.push_back(line + in_auction(print.auction_id));
  }
  return lines;
}

Lines Transcript::auctions() const {
  Lines lines;
  for (const Auction& each : all<Auction>()) {
    lines.push_back(fmt::format("{} {} {} {} {} at {}, {}-{} {}, filled {} {}", each.auction_id,
                                name(each.mechanism), name_of(each.initiator), name(each.side), each.size,
                                to_string(each.start_price), ms_of(each.start), ms_of(each.end),
                                name(each.end_reason), each.filled, name(each.basis)));
  }
  return lines;
}

Lines Transcript::differences() const {
  Lines lines;
  for (const Difference& each : all<Difference>()) {
    lines.push_back(fmt::format("{} {}{}: {} | {}", name(each.kind), name_of(each.ticket),
                                in_auction(each.auction_id), each.expected, each.observed));
  }
  return lines;
}

Lines Transcript::unlinked() const {
  Lines lines;
  for (const Unlinked& each : all<Unlinked>()) lines.emplace_back(each.reason);
  return lines;
}

Script::Script(ReconcileMode mode)
    : market_(settings, script_date()), reconciler_(market_, mode, *this, *this) {}

Script& Script::at(std::int64_t milliseconds, Feed feed) {
  now_ = at_ms(milliseconds);
  feed_ = feed;
  reconciler_.advance_to(now_);
  return *this;
}

void Script::finish(Milliseconds after) {
  reconciler_.advance_to(now_ + after);
  reconciler_.end_input(now_ + after);
  reconciler_.finish();
}

void Script::enter(const std::string& name, const std::string& terms, const std::string& instrument,
                   TicketRole role) {
  const Order order = order_from(name, terms, instrument);
  tickets_[name] = std::make_shared<const Ticket>(Ticket{
      .order = order, .role = role, .received = now_, .underlying = market_.underlying_of(order.instrument)});
}

void Script::order_event(const std::string& name, OrderEventKind kind, std::string_view reason) {
  const TicketRef& ticket = tickets_.at(name);
  reconciler_.on_model_outcome(
      OrderEvent{now_, ticket, kind, ticket->order.price, ticket->order.size, reason});
}

void Script::accepts(const std::string& name, const std::string& terms, const std::string& instrument,
                     TicketRole role) {
  enter(name, terms, instrument, role);
  if (role != TicketRole::quote) order_event(name, OrderEventKind::accepted);
}

void Script::rejects(const std::string& name, const std::string& terms) {
  enter(name, terms, call, TicketRole::order);
  order_event(name, OrderEventKind::rejected, "order_monitor");
}

void Script::posts(const std::string& name) { order_event(name, OrderEventKind::posted); }
void Script::cancels(const std::string& name) { order_event(name, OrderEventKind::cancelled); }

void Script::collars(const std::string& name, Price price) {
  reconciler_.on_model_outcome(Collar{now_, tickets_.at(name), CollarKind::mpc, price});
}

void Script::trades(const std::string& taker, const std::string& maker, const std::string& terms,
                    const std::string& auction_id) {
  const Order traded = order_from("/", "buy " + terms, call);
  const TicketRef own = tickets_.at(taker);
  const TicketRef other = maker.empty() ? nullptr : tickets_.at(maker);
  Fill fill{now_, own, other, own->order.side, *traded.price, traded.size, ++executions_, true, auction_id};
  fill.basis = Basis::modelled;
  fill.why.rule = "514";
  reconciler_.on_model_outcome(Fill(fill));
  if (!other) return;
  std::swap(fill.ticket, fill.contra);
  if (other->order.side == own->order.side) fill.price = -fill.price;
  fill.side = other->order.side;
  fill.aggressor = false;
  reconciler_.on_model_outcome(std::move(fill));
}

void Script::starts(const std::string& auction_id, Mechanism mechanism, const std::string& name,
                    const std::string& terms) {
  const TicketRef& ticket = tickets_.at(name);
  const Order auctioned = order_from("/", "buy " + terms, call);
  const auto last = last_rungs_.find(name);
  const bool is_first = last == last_rungs_.end();
  const Auction auction{.auction_id = auction_id,
                        .mechanism = mechanism,
                        .instrument = ticket->order.instrument,
                        .underlying = ticket->underlying,
                        .initiator = ticket,
                        .member = ticket->order.member,
                        .side = ticket->order.side,
                        .start_price = *auctioned.price,
                        .size = auctioned.size,
                        .ladder_id = is_first ? auction_id : last->second.ladder_id,
                        .step = is_first ? 1 : last->second.step + 1,
                        .start = now_,
                        .timer = auction_timer(mechanism, settings.rules),
                        .basis = Basis::modelled};
  running_[auction_id] = last_rungs_[name] = auction;
  reconciler_.on_model_outcome(AuctionStarted{auction});
}

void Script::ends(const std::string& auction_id, Quantity filled) {
  Auction auction = running_.at(auction_id);
  auction.end = now_;
  auction.filled = filled;
  for (const auto& [name, ticket] : tickets_) {
    if (ticket->received > auction.start) auction.responses.push_back({ticket, ticket->received});
  }
  reconciler_.on_model_outcome(std::move(auction));
}

void Script::event(EventBody body) {
  const Event event{
      .time = now_, .feed = feed_, .channel = static_cast<ChannelId>(feed_), .body = std::move(body)};
  market_.apply(event);
  reconciler_.on_event(event);
}

void Script::report(const std::string& name, ReportState state) {
  const Order order = order_from(name, "buy 0", call);
  event(Report{.id = order.id, .member = order.member, .state = state});
}

void Script::report_fill(const std::string& name, const std::string& terms, Report details) {
  const Order order = order_from(name, "buy " + terms, call);
  details.id = order.id;
  details.member = order.member;
  if (details.state == ReportState::accepted) details.state = ReportState::fill;
  details.price = order.price;
  details.size = order.size;
  event(std::move(details));
}

void Script::print(const std::string& terms, Trade details, const std::string& instrument) {
  const Order order = order_from("/", "buy " + terms, instrument);
  details.instrument = order.instrument;
  if (details.venue == Venue{}) details.venue = Venue::emerald;
  details.price = *order.price;
  details.size = order.size;
  event(std::move(details));
}

void Script::notice(const std::string& auction_id, Mechanism mechanism, const std::string& terms,
                    const std::string& instrument) {
  const Order order = order_from("/", terms, instrument);
  event(AuctionNotice{order.instrument, mechanism, auction_id, order.side, *order.price, 0, order.size});
}

void Script::quote(const std::string& series, Price bid, Price ask) {
  event(Quote{parse_instrument(series), Venue::cboe, {Level{bid, 10}, Level{ask, 10}}});
}

void Script::gap_since(std::int64_t milliseconds) { event(Gap{1, 1, at_ms(milliseconds)}); }

void Script::adopt_fill(const TicketRef& ticket, Quantity size) {
  corrections.push_back(fmt::format("adopt {} {}", name_of(ticket), size));
}

void Script::undo_fill(const TicketRef& ticket, Quantity size) {
  corrections.push_back(fmt::format("undo {} {}", name_of(ticket), size));
}

void Script::adopt_clep_price(const TicketRef& ticket, Price price) {
  corrections.push_back(fmt::format("reprice {} {}", name_of(ticket), to_string(price)));
}

void Script::adopt_removal(const TicketRef& ticket) { corrections.push_back("remove " + name_of(ticket)); }
void Script::adopt_acceptance(const TicketRef& ticket) { corrections.push_back("accept " + name_of(ticket)); }

TicketRef Script::standing_quote(const Report& report) const {
  const auto quoted = tickets_.find(report.member + "/");
  return quoted == tickets_.end() ? nullptr : quoted->second;
}

}  // namespace tapewatch::reconcile_test
