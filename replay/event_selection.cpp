#include "replay/event_selection.hpp"

#include <algorithm>

#include "model/overloaded.hpp"

namespace tapewatch {

EventSelection::EventSelection(Terms terms) : terms_(std::move(terms)) {
  terms_.instrument = canonical_form(terms_.instrument).instrument;
  if (!terms_.underlyings.empty()) roots_.emplace(terms_.underlyings, Shard{}, Duration{});
}

bool EventSelection::is_the_instrument(const Instrument& instrument) const {
  return instrument.index() == terms_.instrument.index() &&
         canonical_form(instrument).instrument == terms_.instrument;
}

bool EventSelection::is_of_the_instrument(const EventBody& body) {
  const auto remember = [&](bool is_its, const std::string& member, const std::string& id) {
    // A cancel may leave out the member.
    for (const auto& key : {std::pair(member, id), std::pair(std::string(), id)})
      is_its ? void(orders_.insert(key)) : void(orders_.erase(key));
    return is_its;
  };
  const auto recall = [&](const std::string& member, const std::string& id) {
    return orders_.contains(std::pair(member, id));
  };
  const auto of_order = [&](const Order& order) {
    return remember(is_the_instrument(order.instrument), order.member, order.id);
  };
  return std::visit(
      Overloaded{[&](const SeriesDefinition& series) { return is_the_instrument(series.symbol); },
                 [&](const StrategyDefinition& strategy) { return is_the_instrument(strategy.strategy); },
                 [&](const Order& order) { return of_order(order); },
                 [&](const Route& route) { return of_order(route.order); },
                 [&](const Cross& cross) {
                   return remember(remember(of_order(cross.agency), cross.agency.member, cross.contra_id),
                                   cross.contra_member, cross.contra_id);
                 },
                 [&](const Cancel& cancel) { return recall(cancel.member, cancel.id); },
                 [&](const Replace& replace) {
                   return remember(recall(replace.member, replace.id), replace.member, replace.new_id);
                 },
                 [&](const Report& report) {
                   return is_the_instrument(report.instrument) ||
                          (!report.id.empty() && recall(report.member, report.id));
                 },
                 [&](const BookOrder& order) {
                   return remember(is_the_instrument(order.instrument), "\nbook", order.exchange_order_id);
                 },
                 [&](const BookOrderClosed& closed) { return recall("\nbook", closed.exchange_order_id); },
                 [&](const auto& other) {
                   if constexpr (requires { other.instrument; }) return is_the_instrument(other.instrument);
                   return false;
                 }},
      body);
}

bool EventSelection::takes(const Event& event) {
  if (!roots_ && !is_named(terms_.instrument)) return is_in_period(event.time);
  const EventClasses::Ids ids = classes_.place(event);
  if (roots_ && std::holds_alternative<SeriesDefinition>(event.body)) roots_->keeps(event);
  const bool is_of_a_class = !roots_ || std::ranges::any_of(ids, [&](EventClasses::Id id) {
    return id != EventClasses::unknown_ids && roots_->keeps_family(classes_.family(id));
  });
  // A halt or a mass cancel names no instrument, and bears on every one of its class.
  const bool is_class_wide =
      std::holds_alternative<Status>(event.body) || std::holds_alternative<MassCancel>(event.body);
  const bool is_its = !is_named(terms_.instrument) ||
                      (is_class_wide ? std::ranges::count(ids, classes_.of_instrument(terms_.instrument)) > 0
                                     : is_of_the_instrument(event.body));
  return is_in_period(event.time) && ((is_of_a_class && is_its) || std::holds_alternative<Gap>(event.body));
}

bool EventSelection::takes(const OptionQuote& quote) {
  const auto* series = std::get_if<OptionSymbol>(&terms_.instrument);
  return is_in_period(quote.time) && (!roots_ || roots_->wants(quote.symbol.root_bits())) &&
         (series != nullptr ? *series == quote.symbol : !is_named(terms_.instrument));
}

}  // namespace tapewatch
