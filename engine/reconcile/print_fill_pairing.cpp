#include "engine/reconcile/print_fill_pairing.hpp"

namespace tapewatch::reconcile {

void link_fill(HeldFill& fill, const PrintRef& print, Quantity size) {
  fill.unshown -= size;
  fill.prints.push_back(print);

  const Fill& part = fill.fill;
  print->parties.push_back({part.ticket, part.auction_id});
  // A complex order that legs in has no fill of its own in the leg's series.
  if (part.contra && is_complex(part.contra->order.instrument) && !is_complex(print->form.instrument)) {
    print->parties.push_back({part.contra, part.auction_id});
  }
}

void PrintFillPairing::add(const PrintRef& print) {
  by_size_.emplace(key_of(*print), print);
  unsplit_.push_back(print);
}

void PrintFillPairing::explain(const PendingPrint& print) {
  match_sizes();
  while (!unsplit_.empty() && unsplit_.front()->number <= print.number) split_next_print();
}

void PrintFillPairing::release(const PendingPrint& print) {
  explain(print);
  by_size_.erase(key_of(print));
}

void PrintFillPairing::release(const HeldFill& fill) {
  match_sizes();
  if (unshown_.empty() || unshown_.front().get() != &fill) return;
  while (fill.unshown > 0 && !unsplit_.empty() &&
         unsplit_.front()->print.time <= fill.fill.time + context_.link) {
    split_next_print();
  }
  if (fill.unshown > 0) drop_first_unshown();
}

void PrintFillPairing::match_sizes() {
  for (const HeldFillRef& fill : fresh_) {
    if (const PrintRef print = take_nearest(fill->fill)) {
      link_fill(*fill, print, print->size());
    } else {
      unshown_.push_back(fill);
      unshown_size_ += fill->unshown;
    }
  }
  fresh_.clear();
}

PrintRef PrintFillPairing::take_nearest(const Fill& fill) {
  const auto distance = [&](auto at) {
    const bool fits = at != by_size_.end() && std::get<0>(at->first) == fill.size;
    return fits ? std::chrono::abs(std::get<1>(at->first) - fill.time) : Duration::max();
  };
  while (true) {
    const auto after = by_size_.lower_bound({fill.size, fill.time, 0});
    const auto before = after == by_size_.begin() ? by_size_.end() : std::prev(after);
    const auto nearest = distance(before) < distance(after) ? before : after;
    if (distance(nearest) > context_.link) return nullptr;

    PrintRef print = nearest->second;
    // Both have trade ids, which would have linked them. So this print is another trade's.
    if (is_free(*print) && !fill.trade_id.empty() && !print->print.trade.trade_id.empty()) return nullptr;
    by_size_.erase(nearest);
    if (!std::exchange(print->claimed[side_], true)) return print;
  }
}

void PrintFillPairing::split_next_print() {
  const PrintRef print = unsplit_.pop_front();
  if (!is_free(*print) || unshown_.empty()) return;
  const Fill& first = unshown_.front()->fill;
  // The published quote may understate what was there, so an order that took it may have filled up to its own
  // size.
  const bool may_have_taken_more = first.basis == Basis::modelled && first.aggressor && !first.contra;
  if (print->size() > std::max(unshown_size_, may_have_taken_more ? first.ticket->order.size : 0)) return;
  if (!context_.close_in_time(first.time, print->print.time)) return;
  if (!first.trade_id.empty() && !print->print.trade.trade_id.empty()) return;

  print->claimed[side_] = true;
  for (Quantity left = print->size(); left > 0 && !unshown_.empty();) {
    HeldFill& fill = *unshown_.front();
    const Quantity size = std::min(left, fill.unshown);
    link_fill(fill, print, size);
    left -= size;
    unshown_size_ -= size;
    if (fill.unshown == 0) drop_first_unshown();
  }
}

void PrintFillPairing::drop_first_unshown() {
  unshown_size_ -= unshown_.front()->unshown;
  unshown_.pop_front();
}

}  // namespace tapewatch::reconcile
