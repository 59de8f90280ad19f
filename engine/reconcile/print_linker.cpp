#include "engine/reconcile/print_linker.hpp"

#include <algorithm>

#include <absl/container/flat_hash_set.h>

namespace tapewatch::reconcile {

void PrintLinker::on_print(const Trade& trade, const Sighting& sighting) {
  PendingPrint read{.print = {.time = sighting.time, .trade = trade, .sightings = {sighting}},
                    .form = canonical_form(trade.instrument),
                    .number = ++prints_read_};
  if (cancels_a_print(trade.condition) && !is_complex(trade.instrument)) {
    read.print.trade.action = TradeAction::cancel;
  }
  const auto [print, is_new] = copies_.add(std::move(read));
  if (!trade.trade_id.empty()) {
    auto& named = by_trade_id_[trade.trade_id];
    if (named.size() < max_candidates && std::ranges::count(named, print) == 0) named.push_back(print);
  }
  if (!is_new) return;

  print->print.underlying = context_.market.underlying_of(trade.instrument);
  prints_.push(sighting.time + 2 * context_.window(), print);
  if (print->is_current()) add_to_pools(print);
}

void PrintLinker::add_to_pools(const PrintRef& print) {
  print->is_pooled = true;
  InstrumentPrints& listed = instruments_[print->form.instrument];
  listed.prints.push_back(print);
  std::shared_ptr<PriceLevel>& level = listed.levels[print->canonical_price()];
  if (!level) level = std::make_shared<PriceLevel>(context_);
  ++level->prints;
  for (const Side side : both_sides) level->pools[side].add(print);
}

void PrintLinker::explain(const PendingPrint& print) {
  if (!print.is_pooled) return;
  PriceLevel& level = *instruments_.at(print.form.instrument).levels.at(print.canonical_price());
  for (const Side side : both_sides) level.pools[side].explain(print);
}

void PrintLinker::remove_from_pools(PendingPrint& print) {
  print.is_pooled = false;
  const auto listed = instruments_.find(print.form.instrument);
  const auto level = listed->second.levels.find(print.canonical_price());
  for (const Side side : both_sides) level->second->pools[side].release(print);
  if (--level->second->prints == 0) listed->second.levels.erase(level);
  listed->second.prints.pop_front();
  if (listed->second.prints.empty()) instruments_.erase(listed);
}

void PrintLinker::on_fill(Fill&& fill) {
  const Timestamp due = fill.time + 2 * context_.window();
  WaitingFill waiting{std::make_shared<HeldFill>(std::move(fill))};
  if (!link_by_trade_id(*waiting.fill)) waiting.pool = pool_for(waiting.fill->fill);
  if (waiting.pool) waiting.pool->add(waiting.fill);
  fills_.push(due, std::move(waiting));
}

bool PrintLinker::link_by_trade_id(HeldFill& held) {
  const Fill& fill = held.fill;
  const auto named = by_trade_id_.find(fill.trade_id);
  if (named == by_trade_id_.end()) return false;

  const Instrument& instrument = fill.ticket->order.instrument;
  const CanonicalForm form = canonical_form(instrument);
  // A trade id is unique only within one matching engine.
  const auto* print = std::ranges::find_if(named->second, [&](const PrintRef& each) {
    if (each->print.trade.action == TradeAction::cancel) return false;
    if (is_named(instrument)) return each->form.instrument == form.instrument;
    return abs(each->canonical_price()) == abs(fill.price);
  });
  if (print == named->second.end()) return false;
  if (fill.side && is_named(instrument)) (*print)->claimed[form.convert(*fill.side)] = true;
  link_fill(held, *print, fill.size);
  return true;
}

std::shared_ptr<PrintFillPairing> PrintLinker::pool_for(const Fill& fill) {
  if (instruments_.empty() || !fill.side) return nullptr;
  const CanonicalForm form = canonical_form(fill.ticket->order.instrument);
  const auto listed = instruments_.find(form.instrument);
  if (listed == instruments_.end()) return nullptr;
  const auto level = listed->second.levels.find(form.convert(fill.price));
  if (level == listed->second.levels.end()) return nullptr;
  return {level->second, &level->second->pools[form.convert(*fill.side)]};
}

std::vector<PrintRef> PrintLinker::prints_near(const Instrument& instrument, Timestamp time) const {
  const auto listed = instruments_.find(instrument);
  if (listed == instruments_.end()) return {};
  const ShortQueue<PrintRef>& prints = listed->second.prints;
  const auto time_of = [](const PrintRef& print) { return print->print.time; };
  return {std::ranges::lower_bound(prints, time - context_.link, {}, time_of),
          std::ranges::upper_bound(prints, time + context_.link, {}, time_of)};
}

void PrintLinker::advance_to(Timestamp now) {
  while (const auto fill = fills_.pop_due(now)) release(*fill);
  while (const auto print = prints_.pop_due(now)) release(*print);
}

void PrintLinker::release(const WaitingFill& waiting) {
  HeldFill& held = *waiting.fill;
  if (waiting.pool) waiting.pool->release(held);
  Fill& fill = held.fill;
  // In a what-if run the model's fill stays the model's, even where a print agrees.
  if (held.unshown == 0 && context_.adopts() && fill.basis == Basis::modelled) {
    fill.basis = Basis::observed;
    fill.why.detail += fill.why.detail.empty() ? "" : "; ";
    fill.why.detail += "only a print shows it, so its parties are the model's";
  }
  if (fill.basis == Basis::observed) {
    for (const PrintRef& shown : held.prints) {
      const Print& print = shown->print;
      fill.sightings.insert(fill.sightings.end(), print.sightings.begin(), print.sightings.end());
      if (fill.trade_id.empty() && held.prints.size() == 1) fill.trade_id = print.trade.trade_id;
    }
    // A cancel must have something to name it by.
    if (fill.trade_id.empty()) fill.trade_id = fill.execution_id;
    changes_.remember(fill);
  }
  context_.sink.on_outcome(std::move(fill));
}

void PrintLinker::release(const PrintRef& held) {
  if (held->is_pooled) remove_from_pools(*held);
  copies_.remove(*held);
  if (const auto named = by_trade_id_.find(held->print.trade.trade_id); named != by_trade_id_.end()) {
    auto& alike = named->second;
    alike.erase(std::remove(alike.begin(), alike.end(), held), alike.end());
    if (named->second.empty()) by_trade_id_.erase(named);
  }

  // A copy, because a later fill or an auction may still cite it.
  Print print = held->print;
  if (held->parties.empty()) print.auction_id = held->presumed_auction_id;
  print.tickets.reserve(held->parties.size());
  // Nearly every print has two parties, which need no table.
  const bool has_many = held->parties.size() > max_candidates;
  absl::flat_hash_set<const Ticket*> listed;
  for (const auto& [ticket, auction_id] : held->parties) {
    if (has_many ? listed.insert(ticket.get()).second : std::ranges::count(print.tickets, ticket) == 0)
      print.tickets.push_back(ticket);
    if (print.auction_id.empty()) print.auction_id = auction_id;
  }
  context_.sink.on_outcome(std::move(print));
}

}  // namespace tapewatch::reconcile
