#include "surveillance/throughs/through_judge.hpp"

#include <algorithm>

#include "surveillance/throughs/disposition.hpp"
#include "surveillance/throughs/through_lead.hpp"

namespace tapewatch {
namespace {

bool has_unswept_quote(const Execution& execution) {
  return std::ranges::count(execution.passed, Disposition::unswept, &PassedQuote::disposition) > 0;
}

Duration wait_for_verdict(const DetectorContext& context) {
  const Settings& settings = context.settings();
  const Milliseconds link = settings.input.link_ms;
  // An ISO PRIME is judged from its start, but its fills come at its end.
  const Milliseconds last_news = std::max(settings.iso.sweep_ms, settings.rules.prime_ms + link);
  return std::max(settings.iso.group_ms, link) + last_news + context.outcome_delay();
}

TradeThrough through_row(const Execution& execution, const PassedQuote& passed, const std::string& alert_id) {
  const Traded& traded = execution.traded;
  return {.time = execution.time,
          .instrument = traded.instrument,
          .venue = traded.venue,
          .member = traded.ticket ? traded.ticket->order.member : "",
          .order_id = traded.ticket ? traded.ticket->order.id : "",
          .iso = execution.is_iso(),
          .price = execution.price,
          .size = traded.size,
          .away_venue = passed.quote.venue,
          .away_price = passed.level.price,
          .away_size = passed.level.size,
          .swept_size = passed.swept_size,
          .disposition = passed.disposition,
          .alert_id = passed.disposition == Disposition::unswept ? alert_id : ""};
}

/// An order has one row for each away quote: that of its least excused fill, with the size of all.
void merge_order_row(std::vector<TradeThrough>& rows, TradeThrough row, Side side) {
  const auto same = std::ranges::find_if(rows, [&](const TradeThrough& other) {
    return other.away_venue == row.away_venue && other.away_price == row.away_price;
  });
  if (same == rows.end()) return rows.push_back(std::move(row));
  const Quantity size = same->size + row.size;
  const bool is_worse = row.disposition == same->disposition ? beyond(side, row.price, same->price)
                                                             : row.disposition > same->disposition;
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

ThroughJudge::ThroughJudge(const DetectorContext& context, FindingSink& sink, Offer offer)
    : context_(context), sink_(sink), offer_(std::move(offer)), wait_(wait_for_verdict(context)) {}

void ThroughJudge::note_iso_print(SeriesId series, Venue venue, const SweepPrint& print) {
  // A home print comes as an outcome, which may be ahead of the timers, so their clock rules.
  const Timestamp now = std::min(print.time, context_.timers.now());
  tape_.forget_before(now - wait_ - context_.settings().iso.sweep_ms);
  tape_.add(series, venue, print);
}

void ThroughJudge::note_print_of(const TicketRef& order, ShownTrade print) {
  std::vector<ShownTrade>& prints = prints_of_orders_[order];
  if (prints.empty()) {
    const Timestamp last_verdict = print.traded.time + context_.outcome_delay() + wait_;
    context_.timers.after(last_verdict, [this, order] { prints_of_orders_.erase(order); });
  }
  print.traded.ticket = order;
  prints.push_back(std::move(print));
}

void ThroughJudge::submit(Execution execution) {
  execution.passed = find_passed_quotes(execution, context_.market);
  if (execution.passed.empty()) return;

  const Timestamp time = execution.time;
  const Party party{execution.series, execution.traded.venue, execution.side, execution.is_iso(),
                    execution.traded.ticket.get()};
  std::list<Execution>& queue = pending_[party];
  const auto earlier =
      std::find_if(queue.rbegin(), queue.rend(), [&](const Execution& other) { return other.time <= time; });
  queue.insert(earlier.base(), std::move(execution));
  context_.timers.after(time + wait_, [this, party, time] { settle(party, time); });
}

void ThroughJudge::settle(const Party& party, Timestamp due) {
  const auto listed = pending_.find(party);
  // An earlier execution of the party may have taken this one along.
  if (listed == pending_.end() || listed->second.front().time > due) return;
  const std::vector<Execution> executions = take_related(listed->second);
  if (listed->second.empty()) pending_.erase(listed);

  const std::string alert_id = offer_unswept(executions);
  for (TradeThrough& row : through_rows(executions, alert_id)) sink_.on_finding(std::move(row));
}

std::vector<Execution> ThroughJudge::take_related(std::list<Execution>& queue) const {
  std::vector<Execution> taken;
  const auto take_first = [&] {
    judge_aftermath(queue.front(), context_.market, tape_);
    taken.push_back(std::move(queue.front()));
    queue.pop_front();
  };
  take_first();

  // A burst of anonymous prints is measured from the first that needs an alert.
  const bool of_an_order = taken.front().traded.ticket != nullptr;
  if (!of_an_order && !has_unswept_quote(taken.front())) return taken;
  const Settings& settings = context_.settings();
  const Timestamp until = taken.front().time + (of_an_order ? settings.input.link_ms : settings.iso.group_ms);
  while (!queue.empty() && queue.front().time <= until) take_first();
  return taken;
}

std::string ThroughJudge::offer_unswept(const std::vector<Execution>& executions) const {
  UnsweptCase unswept;
  std::ranges::copy_if(executions, std::back_inserter(unswept.executions), has_unswept_quote);
  if (unswept.executions.empty()) return "";

  for (const auto& [execution, passed] : unswept_quotes(unswept)) {
    for (const SweepPrint& sweep : find_sweeps(*execution, *passed, tape_, context_.settings().iso)) {
      unswept.sweeps.emplace_back(passed->quote.venue, sweep);
    }
  }
  const Execution& first = unswept.executions.front();
  if (const auto listed = prints_of_orders_.find(first.traded.ticket); listed != prints_of_orders_.end()) {
    std::ranges::copy_if(listed->second, std::back_inserter(unswept.prints), [&](const ShownTrade& print) {
      return first.kind == ExecutionKind::iso_prime ||
             std::ranges::count(unswept.executions, print.traded.price, &Execution::price) > 0;
    });
  }
  offer_(unswept);
  return context_.alerts.id_of(through_detector_name(first), first.traded.venue, through_subject(first));
}

}  // namespace tapewatch
