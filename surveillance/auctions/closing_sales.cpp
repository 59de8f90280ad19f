#include "surveillance/auctions/closing_sales.hpp"

#include <algorithm>

#include "engine/market/net_market.hpp"

namespace tapewatch {

void ClosingSales::on_event(const Event& event) {
  const auto* print = std::get_if<Trade>(&event.body);
  if (print == nullptr) return;
  cancellations_.add(event, *print);
  if (print->venue != context_.market.home_venue() && is_timely_trade(*print))
    add({traded_in(*print, event.time)});
}

void ClosingSales::on_outcome(const Outcome& outcome) {
  if (const auto* fill = std::get_if<Fill>(&outcome)) {
    add({traded_in(*fill, context_.market.home_venue()), fill->auction_id, {}, fill->execution});
  } else if (const auto* print = std::get_if<Print>(&outcome);
             print != nullptr && is_timely_trade(print->trade)) {
    add({traded_in(print->trade, print->time), print->auction_id});
  } else if (const auto* cancelled = std::get_if<FillCancelled>(&outcome)) {
    cancellations_.add(*cancelled);
  }
}

void ClosingSales::add(ClosingSale sale) {
  const Settings& settings = context_.settings();
  Traded& traded = sale.traded;
  const Timestamp close = context_.market.close_of(traded.instrument);
  // What comes well after the close is a correction, and no new execution.
  if (traded.time < close - settings.close.window_ms || traded.time > close + settings.input.link_ms) return;
  const CanonicalForm form = canonical_form(traded.instrument);
  traded.instrument = form.instrument;
  traded.price = form.convert(traded.price);
  sale.national = published_market(form.instrument, context_.market, traded.time - Duration(1));
  sales_[form.instrument].push_back(std::move(sale));
}

// A trade on the home venue is here as its print and as each side's fill, and a cancel names only one of
// them.
bool ClosingSales::are_one_trade(const ClosingSale& a, const ClosingSale& b) const {
  if (a.execution != 0 && b.execution != 0) return a.execution == b.execution;
  if (a.execution == b.execution || a.traded.venue != b.traded.venue) return false;
  if (!a.traded.trade_id.empty() && !b.traded.trade_id.empty()) return a.traded.trade_id == b.traded.trade_id;
  return a.traded.price == b.traded.price &&
         std::chrono::abs(a.traded.time - b.traded.time) <= context_.settings().input.link_ms;
}

std::vector<ClosingSale> ClosingSales::standing(const Instrument& instrument) const {
  const auto listed = sales_.find(instrument);
  if (listed == sales_.end()) return {};
  const std::vector<ClosingSale>& sales = listed->second;
  std::vector<const Traded*> executions;
  executions.reserve(sales.size());
  for (const ClosingSale& sale : sales) executions.push_back(&sale.traded);
  const std::vector<std::optional<Evidence>> cancels = cancellations_.match(executions);
  std::vector<const ClosingSale*> cancelled;
  for (std::size_t i = 0; i < sales.size(); ++i) {
    if (cancels[i]) cancelled.push_back(&sales[i]);
  }
  std::vector<ClosingSale> stands;
  for (const ClosingSale& sale : sales) {
    const auto takes_it_back = [&](const ClosingSale* other) {
      return other == &sale || are_one_trade(sale, *other);
    };
    if (std::ranges::none_of(cancelled, takes_it_back)) stands.push_back(sale);
  }
  std::ranges::stable_sort(stands, {}, [](const ClosingSale& sale) { return sale.traded.time; });
  return stands;
}

}  // namespace tapewatch
