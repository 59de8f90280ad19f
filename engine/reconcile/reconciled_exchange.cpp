#include "engine/reconcile/reconciled_exchange.hpp"

#include <algorithm>
#include <cassert>
#include <utility>
#include <vector>

#include <absl/container/flat_hash_set.h>

#include "engine/reconcile/reconciler.hpp"

namespace tapewatch {

/// The exchange and the reconciler each act on the other, so the exchange's outcomes wait in a list until
/// the call that caused them has returned.
struct ReconciledExchange::State final : OutcomeSink, reconcile::Model {
  State(MarketState& market_state, ReconcileMode mode, OutcomeSink& sink)
      : market(market_state),
        exchange(market_state, *this,
                 [this](const Ticket& response, const std::string& running_id) {
                   return reconciler.names_other_auction(response, running_id);
                 }),
        reconciler(market_state, mode, *this, sink) {}

  void on_outcome(Outcome&& outcome) override { unlinked.push_back(std::move(outcome)); }

  void link_outcomes() {
    while (!unlinked.empty()) {
      is_reconciler_changed = true;
      linking.swap(unlinked);
      for (Outcome& outcome : linking) reconciler.on_model_outcome(std::move(outcome));
      linking.clear();
    }
  }

  /// Ends whatever may have given either of them work.
  void catch_up() {
    link_outcomes();
    if (std::exchange(is_reconciler_changed, false)) reconciler_deadline = reconciler.next_deadline();
    deadline = std::min(exchange.next_deadline(), reconciler_deadline);
  }

  void adopt_fill(const TicketRef& ticket, Quantity size) override {
    if (!has_finished) exchange.adopt_fill(ticket, size);
  }
  void undo_fill(const TicketRef& ticket, Quantity size) override {
    if (!has_finished) exchange.undo_fill(ticket, size);
  }
  void adopt_clep_price(const TicketRef& ticket, Price price) override {
    if (!has_finished) exchange.adopt_clep_price(ticket, price);
  }
  void adopt_removal(const TicketRef& ticket) override {
    if (!has_finished) exchange.adopt_removal(ticket);
  }
  void adopt_acceptance(const TicketRef& ticket) override {
    if (!has_finished) exchange.adopt_acceptance(ticket);
  }

  TicketRef standing_quote(const Report& report) const override {
    if (!is_named(report.instrument)) return nullptr;
    for (const Side side : both_sides) {
      TicketRef quote = exchange.standing_quote(report.instrument, report.member, side);
      if (quote && (report.side ? side == *report.side : quote->order.price == report.price)) return quote;
    }
    return nullptr;
  }

  /// A cancel, replace or report need not say where its order went.
  bool is_about_a_route(const EventBody& body) {
    if (const auto* route = std::get_if<Route>(&body)) {
      routes.emplace(route->order.member, route->order.id);
      return true;
    }

    const auto names_route = [&](const auto& message) {
      if (message.routed_to) return message.routed_to != market.home_venue();
      return !routes.empty() && routes.contains(std::pair(message.member, message.id)) &&
             !reconciler.knows_order(message.member, message.id);
    };
    if (const auto* replace = std::get_if<Replace>(&body); replace != nullptr && names_route(*replace)) {
      routes.emplace(replace->member, replace->new_id);
      return true;
    }
    if (const auto* cancel = std::get_if<Cancel>(&body)) return names_route(*cancel);
    const auto* report = std::get_if<Report>(&body);
    return report != nullptr && !report->id.empty() && names_route(*report);
  }

  /// The day's orders to other venues, by member and id.
  absl::flat_hash_set<std::pair<std::string, std::string>> routes;
  MarketState& market;
  std::vector<Outcome> unlinked;
  std::vector<Outcome> linking;
  Exchange exchange;
  reconcile::Reconciler reconciler;
  Timestamp now;
  /// Every event asks for this several times, and it has a dozen sources.
  Timestamp deadline = never;
  Timestamp reconciler_deadline = never;
  bool is_reconciler_changed = false;
  bool has_finished = false;
};

ReconciledExchange::ReconciledExchange(MarketState& market, ReconcileMode mode, OutcomeSink& sink)
    : state_(std::make_unique<State>(market, mode, sink)) {}

ReconciledExchange::~ReconciledExchange() = default;

Timestamp ReconciledExchange::next_deadline() const { return state_->deadline; }

// One deadline at a time, because a correction can change what the exchange does next.
void ReconciledExchange::advance_to(Timestamp time) {
  State& state = *state_;
  const Timestamp target = std::max(time, state.now);
  while (state.deadline <= target) {
    state.now = std::max(state.now, state.deadline);
    state.exchange.advance_to(state.now);
    state.link_outcomes();
    state.reconciler.advance_to(state.now);
    state.is_reconciler_changed = true;
    state.catch_up();
    if (state.now == target && state.deadline > target) return;
  }
  state.now = target;
  state.exchange.advance_to(target);
  state.reconciler.forget_finished(target);
  assert(state.unlinked.empty());
}

void ReconciledExchange::on_event(const Event& event) {
  const auto* trade = std::get_if<Trade>(&event.body);
  if (trade != nullptr && trade->venue != state_->market.home_venue()) return;
  if (state_->is_about_a_route(event.body)) return;
  advance_to(event.time);
  state_->reconciler.expect(event);
  state_->exchange.on_event(event);
  state_->link_outcomes();
  state_->reconciler.on_event(event);
  // A maker's quote gives the reconciler work only through its outcomes.
  if (!std::holds_alternative<MakerQuote>(event.body)) state_->is_reconciler_changed = true;
  state_->catch_up();
}

void ReconciledExchange::on_market_change(SeriesId series, Timestamp time) {
  state_->exchange.on_market_change(series, time);
  state_->catch_up();
}

void ReconciledExchange::finish() {
  // Advance to the last event of any class, so that a shard's timers fire as they would in a whole day.
  advance_to(state_->market.health().last_event());
  state_->reconciler.end_input(state_->now);
  state_->has_finished = true;
  state_->exchange.finish();
  state_->link_outcomes();
  state_->reconciler.finish();
  state_->deadline = state_->exchange.next_deadline();
}

const Exchange& ReconciledExchange::exchange() const { return state_->exchange; }

}  // namespace tapewatch
