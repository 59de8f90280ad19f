#include "engine/reconcile/print_copies.hpp"

namespace tapewatch::reconcile {
namespace {

bool may_be_one_trade(const Trade& a, const Trade& b) {
  return a.trade_id.empty() || b.trade_id.empty() || a.trade_id == b.trade_id;
}

/// OPRA has no trade ids and no corrections, and another feed may leave the type blank.
void merge_copy(Print& original, const Print& copy) {
  original.sightings.push_back(copy.sightings.front());
  Trade& trade = original.trade;
  if (trade.trade_id.empty()) trade.trade_id = copy.trade.trade_id;
  if (trade.condition == ' ') trade.condition = copy.trade.condition;
  if (copy.trade.action == TradeAction::correction) {
    trade.action = TradeAction::correction;
    trade.corrected_trade_id = copy.trade.corrected_trade_id;
  }
}

}  // namespace

PrintCopies::Terms PrintCopies::terms_of(const PendingPrint& print) {
  return {print.form.instrument, print.canonical_price(), print.size(),
          print.print.trade.action == TradeAction::cancel};
}

std::pair<PrintRef, bool> PrintCopies::add(PendingPrint&& print) {
  Alike& alike = by_terms_[terms_of(print)];
  std::size_t& next = alike.next[static_cast<std::size_t>(print.print.sightings.front().feed)];
  while (next < alike.prints.size()) {
    Print& original = alike.prints[next++]->print;
    if (context_.close_in_time(original.time, print.print.time) &&
        may_be_one_trade(original.trade, print.print.trade)) {
      merge_copy(original, print.print);
      return {alike.prints[next - 1], false};
    }
  }
  ++next;
  return {alike.prints.push_back(std::make_shared<PendingPrint>(std::move(print))), true};
}

void PrintCopies::remove(const PendingPrint& print) {
  const auto listed = by_terms_.find(terms_of(print));
  Alike& alike = listed->second;
  alike.prints.pop_front();
  for (std::size_t& next : alike.next) next -= std::min<std::size_t>(next, 1);
  if (alike.prints.empty()) by_terms_.erase(listed);
}

}  // namespace tapewatch::reconcile
