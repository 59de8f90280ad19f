#include "engine/reconcile/orders_by_public_terms.hpp"

namespace tapewatch::reconcile {

OrdersByPublicTerms::Key OrdersByPublicTerms::key_of(const PublicTerms& terms) {
  CanonicalForm form = canonical_form(terms.instrument);
  const Side side = form.convert(terms.side);
  const Price price = is_complex(terms.instrument) ? Price{} : terms.price.value_or(Price{});
  return {std::move(form.instrument), side, terms.size, price};
}

OrdersByPublicTerms::Key OrdersByPublicTerms::key_of(const Entry& entry) {
  const Order& order = entry.ticket->order;
  return key_of({order.instrument, order.side, order.size, order.price});
}

void OrdersByPublicTerms::add(const OrderRef& order, Timestamp time) {
  forget_before(time - 2 * context_.window());
  entries_.push_back({time, order, order->ticket});
}

void OrdersByPublicTerms::forget_before(Timestamp time) {
  for (; !entries_.empty() && entries_.front().time < time; entries_.pop_front()) {
    if (indexed_ == 0) continue;
    --indexed_;
    const auto alike = untaken_.find(key_of(entries_.front()));
    if (alike == untaken_.end() || alike->second.front() != &entries_.front()) continue;
    alike->second.pop_front();
    if (alike->second.empty()) untaken_.erase(alike);
  }
}

OrderRef OrdersByPublicTerms::take(const PublicTerms& terms, Timestamp time,
                                   const std::function<bool(const LinkedOrder&)>& fits) {
  forget_before(time - context_.link);
  if (entries_.empty()) return nullptr;
  for (; indexed_ < entries_.size(); ++indexed_) {
    untaken_[key_of(entries_[indexed_])].push_back(&entries_[indexed_]);
  }

  const auto listed = untaken_.find(key_of(terms));
  if (listed == untaken_.end()) return nullptr;
  ShortQueue<const Entry*>& alike = listed->second;
  for (std::size_t i = 0; i < std::min(alike.size(), max_candidates); ++i) {
    const Entry& entry = *alike[i];
    if (!context_.close_in_time(entry.time, time) || !fits(*entry.order)) continue;
    alike.take(i);
    if (alike.empty()) untaken_.erase(listed);
    return entry.order;
  }
  return nullptr;
}

}  // namespace tapewatch::reconcile
