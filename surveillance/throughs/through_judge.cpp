#include "surveillance/throughs/through_judge.hpp"

#include <algorithm>
#include <cassert>

#include "surveillance/alerts/alert_id.hpp"
#include "surveillance/throughs/disposition.hpp"
#include "surveillance/throughs/through_lead.hpp"

namespace tapewatch {
namespace {

bool has_quote(const Execution& execution, Disposition disposition) {
  return std::ranges::count(execution.passed, disposition, &PassedQuote::disposition) > 0;
}

bool needs_alert(Disposition disposition) {
  return disposition == Disposition::unswept || disposition == Disposition::late_sweep;
}

bool excuses_less(Disposition a, Disposition b) {
  return std::ranges::find(dispositions_in_order, a) > std::ranges::find(dispositions_in_order, b);
}

bool is_same_order(const Execution& a, const Execution& b) {
  const Order& first = a.traded.ticket->order;
  const Order& second = b.traded.ticket->order;
  return a.traded.venue == b.traded.venue && first.member == second.member && first.id == second.id;
}

Duration wait_for_verdict(const DetectorContext& context) {
  const Settings& settings = context.settings();
  const Milliseconds link = settings.input.link_ms;
  // An ISO PRIME is judged from its start, but its fills come at its end.
  const Milliseconds last_news =
      std::max(std::max(settings.iso.sweep_ms, settings.iso.race_ms), settings.rules.prime_ms + link) +
      settings.iso.race_ms;
  return std::max({settings.iso.group_ms, link, settings.iso.race_ms}) + last_news + context.outcome_delay();
}

TradeThrough through_row(const Execution& execution, const PassedQuote& passed, const std::string& alert_id) {
  assert(beyond(execution.side, execution.price, passed.level.price));
  const Traded& traded = execution.traded;
  return {.time = execution.time,
          .instrument = traded.instrument,
          .venue = traded.venue,
          .member = traded.ticket ? traded.ticket->order.member : "",
          .order_id = traded.ticket ? traded.ticket->order.id : "",
          .iso = execution.is_iso(),
          .price = execution.price,
          .size = traded.size,
          .away_venue = passed.quote.venue_at(opposite(execution.side)),
          .away_price = passed.level.price,
          .away_size = passed.level.size,
          .swept_size = passed.swept_size,
          .disposition = passed.disposition,
          .alert_id = needs_alert(passed.disposition) ? alert_id : "",
          .away_age = execution.time - passed.quote.time,
          .nbbo_only = passed.quote.is_nbbo()};
}

/// An order has one row for each away quote: that of its least excused fill, with the size of all.
void merge_order_row(std::vector<TradeThrough>& rows, TradeThrough row, Side side) {
  const auto same = std::ranges::find_if(rows, [&](const TradeThrough& other) {
    const bool is_same_quote = other.away_price == row.away_price &&
                               (other.away_venue == row.away_venue || (other.nbbo_only && row.nbbo_only));
    return is_same_quote && other.venue == row.venue && other.member == row.member &&
           other.order_id == row.order_id;
  });
  if (same == rows.end()) return rows.push_back(std::move(row));
  const Quantity size = same->size + row.size;
  const bool is_worse = row.disposition == same->disposition
                            ? beyond(side, row.price, same->price)
                            : excuses_less(row.disposition, same->disposition);
  if (is_worse) *same = std::move(row);
  same->size = size;
}

std::vector<TradeThrough> through_rows(const std::vector<Execution>& executions,
                                       const std::string& alert_id) {
  std::vector<TradeThrough> rows;
  for (const Execution& execution : executions) {
    for (const PassedQuote& passed : execution.passed) {
      if (execution.traded.ticket) {
        merge_order_row(rows, through_row(execution, passed, alert_id), execution.side);
      } else {
        rows.push_back(through_row(execution, passed, alert_id));
      }
    }
  }
  return rows;
}

}  // namespace

ThroughJudge::ThroughJudge(const DetectorContext& context, FindingSink& sink, const OpenRoutes& open_routes,
                           Offer offer)
    : context_(context),
      sink_(sink),
      open_routes_(open_routes),
      offer_(std::move(offer)),
      wait_(wait_for_verdict(context)),
      sent_(context.settings()) {}

// A home print comes as an outcome, which may be ahead of the timers, so their clock rules.
Timestamp ThroughJudge::kept_since(Timestamp time) const {
  const Settings& settings = context_.settings();
  return std::min(time, context_.timers.now()) - wait_ - settings.iso.race_ms - 2 * settings.input.link_ms;
}

void ThroughJudge::note_iso_print(SeriesId series, const SweepPrint& print) {
  sweep_prints_.forget_before(kept_since(print.time));
  sweep_prints_.add(series, print);
}

bool ThroughJudge::note_sent(SentIso iso) {
  sent_.forget_before(kept_since(iso.time()));
  return sent_.add(std::move(iso));
}

TicketRef ThroughJudge::claim_for_home_order(const Execution& print) {
  const SentIso* iso = sent_.claim(print);
  return iso == nullptr ? nullptr : iso->ticket;
}

void ThroughJudge::note_print_of(const TicketRef& order, ShownTrade print) {
  std::vector<ShownTrade>& prints = prints_of_orders_[order];
  if (prints.empty()) {
    const Timestamp last_verdict = print.traded.time + context_.outcome_delay() + wait_;
    context_.timers.after(last_verdict, [this, order] { prints_of_orders_.erase(order); });
  }
  sent_.link_print(order->order, print.traded.size);
  print.traded.ticket = order;
  prints.push_back(std::move(print));
}

void ThroughJudge::submit(Execution execution) {
  execution.passed = find_passed_quotes(execution, context_.market, sent_, open_routes_);
  if (execution.passed.empty()) return;

  const Timestamp time = execution.time;
  const Party party = party_of(execution);
  std::list<Execution>& queue = pending_[party];
  const auto earlier =
      std::find_if(queue.rbegin(), queue.rend(), [&](const Execution& other) { return other.time <= time; });
  queue.insert(earlier.base(), std::move(execution));
  context_.timers.after(time + wait_, [this, party, time] { conclude(party, time); });
}

ThroughJudge::Party ThroughJudge::party_of(const Execution& execution) const {
  const TicketRef& ticket = execution.traded.ticket;
  if (ticket && execution.is_iso()) {
    return {execution.series, execution.side, true, Venue{},
            context_.settings().group_of(ticket->order.member)};
  }
  return {execution.series, execution.side, execution.is_iso(), execution.traded.venue,
          ticket ? joined_subject(ticket->order.member, ticket->order.id) : ""};
}

void ThroughJudge::conclude(const Party& party, Timestamp due) {
  const auto listed = pending_.find(party);
  // An earlier execution of the party may have taken this one along.
  if (listed == pending_.end() || listed->second.front().time > due) return;
  assert(due + wait_ <= context_.timers.now());
  const std::vector<Execution> executions = take_related(listed->second);
  if (listed->second.empty()) pending_.erase(listed);

  std::string alert_id;
  if (const std::optional<UnsweptCase> unswept = case_of(executions)) {
    offer_(*unswept);
    alert_id = context_.alerts.id_of(through_detector_name(unswept->executions.front()), unswept->venue,
                                     through_subject(*unswept, context_.settings()));
  }
  for (TradeThrough& row : through_rows(executions, alert_id)) sink_.on_finding(std::move(row));
}

/// Whether it is still an execution in its own right, now that the members' records around it are in.
bool ThroughJudge::stands(Execution& execution) {
  if (!execution.traded.ticket) {
    // A route is judged at its limit, so its print is not judged again.
    const bool may_be_routed =
        execution.kind == ExecutionKind::iso && execution.traded.venue != context_.market.home_venue();
    return !may_be_routed || sent_.claim(execution) == nullptr;
  }
  const SentIso* iso = sent_.find(execution.traded.ticket->order, execution.traded.venue);
  if (iso == nullptr) return true;
  if (execution.form == ExecutionForm::routed) return !iso->was_rejected;
  // The record may have used up what the model rested or filled.
  const Quantity printed = iso->linked_size + iso->claimed_size;
  Quantity& size = execution.traded.size;
  if (execution.form == ExecutionForm::rested) {
    size = iso->was_rejected ? 0 : std::min(size, iso->order().size - std::max(iso->reported_size, printed));
  } else if (execution.basis == Basis::modelled) {
    size = std::min(size, iso->order().size - iso->claimed_size);
  }
  return size > 0;
}

std::vector<Execution> ThroughJudge::take_related(std::list<Execution>& queue) {
  std::vector<Execution> taken;
  const auto take = [&](std::list<Execution>::iterator each) {
    if (stands(*each))
      judge_aftermath(taken.emplace_back(std::move(*each)), context_.market, sweep_prints_, sent_);
    return queue.erase(each);
  };
  take(queue.begin());
  if (taken.empty()) return taken;
  // A burst of anonymous prints is measured from the first that needs an alert.
  const bool is_anonymous = taken.front().traded.ticket == nullptr;
  if (is_anonymous && std::ranges::none_of(taken.front().passed, needs_alert, &PassedQuote::disposition))
    return taken;

  const Settings& settings = context_.settings();
  const Milliseconds link = settings.input.link_ms;
  const Milliseconds reach = is_anonymous ? settings.iso.group_ms : settings.iso.race_ms;
  const Timestamp start = taken.front().time;
  for (auto each = queue.begin(); each != queue.end() && each->time <= start + std::max(reach, link);) {
    const bool belongs =
        each->time <= start + reach || (!is_anonymous && is_same_order(*each, taken.front()));
    each = belongs ? take(each) : std::next(each);
  }
  return taken;
}

std::optional<UnsweptCase> ThroughJudge::case_of(const std::vector<Execution>& executions) const {
  for (const Disposition disposition : {Disposition::unswept, Disposition::late_sweep}) {
    UnsweptCase unswept{.disposition = disposition};
    std::ranges::copy_if(executions, std::back_inserter(unswept.executions),
                         [&](const Execution& each) { return has_quote(each, disposition); });
    if (unswept.executions.empty()) continue;
    for (const auto& [execution, passed] : unswept_quotes(unswept)) {
      for (const SweepPrint& sweep : passed->sweeps) unswept.sweeps.emplace_back(sweep.venue, sweep);
    }
    choose_order(unswept);
    add_record(unswept);
    return unswept;
  }
  return std::nullopt;
}

/// A sweep goes under its order to the home venue, if it has one, even where that order passed nothing.
void ThroughJudge::choose_order(UnsweptCase& unswept) const {
  const Venue home = context_.market.home_venue();
  auto chosen =
      std::ranges::find(unswept.executions, home, [](const Execution& each) { return each.traded.venue; });
  if (chosen == unswept.executions.end()) chosen = unswept.executions.begin();
  unswept.order = chosen->traded.ticket;
  unswept.venue = chosen->traded.venue;
  if (unswept.venue == home) return;
  const std::vector<const SentIso*> sweep = sent_.sweep_of(*chosen);
  if (const auto at_home = std::ranges::find(sweep, home, &SentIso::venue); at_home != sweep.end()) {
    unswept.order = (*at_home)->ticket;
    unswept.venue = home;
  }
}

void ThroughJudge::add_record(UnsweptCase& unswept) const {
  if (const auto listed = prints_of_orders_.find(unswept.order); listed != prints_of_orders_.end()) {
    std::ranges::copy_if(listed->second, std::back_inserter(unswept.prints), [&](const ShownTrade& print) {
      return unswept.executions.front().kind == ExecutionKind::iso_prime ||
             std::ranges::count(unswept.executions, print.traded.price, &Execution::price) > 0;
    });
  }
  unswept.is_confirmed = std::ranges::any_of(
      unswept.executions, [&](const Execution& each) { return is_in_record(each, unswept); });
}

bool ThroughJudge::is_in_record(const Execution& execution, const UnsweptCase& unswept) const {
  if (execution.basis == Basis::observed || !unswept.prints.empty()) return true;
  // A what-if run calls every fill modelled, so the record is asked directly.
  const SentIso* iso = sent_.find(execution.traded.ticket->order, execution.traded.venue);
  if (execution.form == ExecutionForm::rested) {
    // An order's limit needs no fill, but one that was cancelled at once may never have rested.
    return iso == nullptr ||
           iso->cancelled_at.value_or(never) > iso->time() + context_.settings().input.link_ms;
  }
  if (iso == nullptr || !iso->worst_reported) return false;
  return execution.kind == ExecutionKind::iso_prime || execution.side != iso->order().side ||
         !beyond(execution.side, execution.price, *iso->worst_reported);
}

}  // namespace tapewatch
