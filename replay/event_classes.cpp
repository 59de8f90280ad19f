#include "replay/event_classes.hpp"

#include <utility>

#include "model/class_family.hpp"
#include "model/overloaded.hpp"
#include "model/stable_hash.hpp"

namespace tapewatch {
namespace {

// Scopes that no member's name can be.
constexpr std::string_view book_order_scope = "\nbook";
constexpr std::string_view trade_scope = "\ntrade";
/// For the new id of a replace that names no member.
constexpr std::string_view any_member_scope = "\nany";
/// For every class that has a trade id, of prints too.
constexpr std::string_view trade_meeting_scope = "\nmeeting";

bool shows_class(const Instrument& instrument) {
  return std::holds_alternative<OptionSymbol>(instrument) || std::holds_alternative<Stock>(instrument) ||
         std::holds_alternative<Strategy>(instrument);
}

std::uint64_t use_key(std::string_view scope, std::string_view id) {
  return stable_hash(id, stable_hash(scope));
}

}  // namespace

EventClasses::EventClasses(std::optional<Duration> patience) : patience_(patience) {
  for (const std::string_view family : {unknown_ids_family, unknown_products_family})
    of_family(std::string(family));
  tie(unknown_ids, unknown_products);
}

EventClasses::Id EventClasses::of_family(const std::string& family) {
  const auto [entry, is_new] = by_family_.try_emplace(family, static_cast<Id>(families_.size()));
  if (is_new) families_.push_back(family);
  return entry->second;
}

std::string EventClasses::family_of_root(std::uint64_t root_bits) const {
  const auto known = by_root_.find(root_bits);
  return known != by_root_.end() ? families_[known->second] : class_family_of_root(root_bits);
}

EventClasses::Id EventClasses::of_root(std::uint64_t root_bits) {
  const auto known = by_root_.find(root_bits);
  if (known != by_root_.end()) return known->second;
  const Id id = of_family(class_family_of_root(root_bits));
  return by_root_[root_bits] = id;
}

EventClasses::Id EventClasses::tie(Id one, Id other) {
  if (one != other) ties_.insert(std::minmax(one, other));
  return one;
}

// A root stays with the first underlying that it is given.
EventClasses::Id EventClasses::learn(const SeriesDefinition& definition) {
  const std::uint64_t root = definition.symbol.root_bits();
  if (definition.underlying.empty()) return of_root(root);
  const Id defined = of_family(class_family(definition.underlying));
  tie(defined, of_root(root));
  if (defined_roots_.try_emplace(root, defined).second) by_root_[root] = defined;
  return of_root(root);
}

EventClasses::Id EventClasses::of_instrument(const Instrument& instrument) {
  if (const auto* option = std::get_if<OptionSymbol>(&instrument)) return of_root(option->root_bits());
  if (const auto* stock = std::get_if<Stock>(&instrument)) return of_family(class_family(stock->ticker));
  const auto* strategy = std::get_if<Strategy>(&instrument);
  if (strategy == nullptr) return unknown_products;
  if (strategy->legs.empty()) return unknown_ids;
  const Id first =
      of_instrument(to_instrument(std::ranges::min_element(strategy->legs, {}, &Leg::security)->security));
  for (const Leg& leg : strategy->legs) tie(first, of_instrument(to_instrument(leg.security)));
  return first;
}

EventClasses::Ids EventClasses::of_name(const std::string& underlying_or_root) {
  Ids ids{of_family(class_family(underlying_or_root))};
  const std::string root = plain_ticker(underlying_or_root);
  if (!is_ticker(root) || root.size() > OptionSymbol::max_root_length) return ids;
  const auto defined =
      defined_roots_.find(OptionSymbol(root, make_date(2000, 1, 1), Right::call, Price{}).root_bits());
  if (defined != defined_roots_.end() && defined->second != ids.front()) ids.push_back(defined->second);
  return ids;
}

EventClasses::Ids EventClasses::of_mass_cancel(const MassCancel& cancel) {
  if (!cancel.underlying.empty()) return of_name(cancel.underlying);
  const absl::btree_set<Id>& used = by_member_[cancel.member];
  return used.empty() ? Ids{unknown_ids} : Ids(used.begin(), used.end());
}

EventClasses::Id EventClasses::remember(std::string_view scope, std::string_view id, Id its_class) {
  if (id.empty()) return its_class;
  const auto [latest, is_new] = latest_uses_.try_emplace(use_key(scope, id), its_class);
  if (latest->second == its_class) return its_class;
  // The model takes a message of no known class to be about whatever else has its id.
  if (std::min(latest->second, its_class) <= unknown_products || scope == book_order_scope)
    tie(its_class, latest->second);
  earlier_uses_[latest->first].insert(std::exchange(latest->second, its_class));
  return its_class;
}

void EventClasses::meet_by_trade(const std::string& trade_id, Id its_class) {
  if (trade_id.empty()) return;
  remember(trade_meeting_scope, trade_id, its_class);
  const Ids met = uses_of(trade_meeting_scope, trade_id);
  if (*std::ranges::min_element(met) > unknown_products) return;
  for (const Id each : met) tie(each, its_class);
}

EventClasses::Ids EventClasses::uses_of(std::string_view scope, std::string_view id) const {
  const auto latest = latest_uses_.find(use_key(scope, id));
  if (latest == latest_uses_.end()) return {};
  Ids ids{latest->second};
  if (const auto earlier = earlier_uses_.find(latest->first); earlier != earlier_uses_.end())
    std::ranges::remove_copy(earlier->second, std::back_inserter(ids), latest->second);
  return ids;
}

bool EventClasses::knows_order(const std::string& member, const std::string& id) const {
  return !uses_of(member, id).empty() || (has_nameless_replace_ && !uses_of(any_member_scope, id).empty());
}

EventClasses::Ids EventClasses::recall(std::string_view scope, std::string_view id) {
  Ids ids = uses_of(scope, id);
  if (has_nameless_replace_ && !scope.starts_with('\n')) {
    for (const Id each : uses_of(any_member_scope, id)) {
      if (std::ranges::count(ids, each) == 0) ids.push_back(each);
    }
  }
  if (ids.empty()) return {unknown_ids};
  for (const Id each : ids) tie(each, ids.front());
  return ids;
}

EventClasses::Id EventClasses::place_order(const std::string& member, const std::string& id, Id its_class) {
  for (auto each = waiting_.begin(); each != waiting_.end();) {
    const auto& report = std::get<Report>(each->event.body);
    if (report.id == id && (report.member.empty() || report.member == member || member.empty())) {
      stop_waiting(std::move(*each), its_class);
      each = waiting_.erase(each);
    } else {
      ++each;
    }
  }
  by_member_[member].insert(its_class);
  if (!unplaced_.empty() && (unplaced_.contains(use_key(member, id)) || unplaced_.contains(use_key("", id)) ||
                             (member.empty() && unplaced_.contains(use_key(any_member_scope, id)))))
    tie(its_class, unknown_ids);
  // A cancel may leave out the member.
  return remember(member, id, remember("", id, its_class));
}

EventClasses::Id EventClasses::place_cross(const Cross& cross) {
  const Order& agency = cross.agency;
  const Id its_class = place_order(agency.member, agency.id, of_instrument(agency.instrument));
  for (const CrossAllocation& part : cross.contra_allocations)
    place_order(part.member, cross.contra_id, its_class);
  // Its sender is told of the contra order, whoever that is for.
  place_order(agency.member, cross.contra_id, its_class);
  return place_order(cross.contra_member.empty() ? agency.member : cross.contra_member, cross.contra_id,
                     its_class);
}

EventClasses::Ids EventClasses::place_report(const Event& event, const Report& report, std::uint64_t tag) {
  const bool is_known = knows_order(report.member, report.id);
  Id its_class = unknown_ids;
  if (shows_class(report.instrument)) {
    its_class = of_instrument(report.instrument);
    is_known ? tie(its_class, recall(report.member, report.id).front())
             : place_order(report.member, report.id, its_class);
  } else if (report.id.empty()) {
    its_class = is_named(report.instrument) ? unknown_products : recall(trade_scope, report.trade_id).front();
  } else if (is_known || !patience_) {
    its_class = recall(report.member, report.id).front();
  } else {
    // A report takes the exchange's clock and an order the capture's, so either may come first.
    waiting_.push_back({event, tag});
    return {};
  }
  meet_by_trade(report.trade_id, its_class);
  return {remember(trade_scope, report.trade_id, its_class)};
}

void EventClasses::stop_waiting(Placed&& report, Id its_class) {
  const std::string& trade_id = std::get<Report>(report.event.body).trade_id;
  meet_by_trade(trade_id, its_class);
  report.its_class = remember(trade_scope, trade_id, its_class);
  placed_.push_back(std::move(report));
}

std::vector<EventClasses::Placed> EventClasses::take_placed(Timestamp now) {
  while (!waiting_.empty() && (waiting_.front().event.time + patience_.value_or(Duration{}) < now ||
                               waiting_.size() > max_waiting)) {
    const auto& report = std::get<Report>(waiting_.front().event.body);
    unplaced_.insert({use_key(report.member, report.id), use_key(any_member_scope, report.id)});
    stop_waiting(std::move(waiting_.front()), unknown_ids);
    waiting_.pop_front();
  }
  return std::exchange(placed_, {});
}

void EventClasses::forget_ids() {
  latest_uses_.clear();
  earlier_uses_.clear();
  by_member_.clear();
  unplaced_.clear();
}

EventClasses::Ids EventClasses::place(const Event& event, std::uint64_t tag) {
  const auto of_order = [&](const Order& order) {
    return Ids{place_order(order.member, order.id, of_instrument(order.instrument))};
  };
  return std::visit(
      Overloaded{
          [&](const SeriesDefinition& definition) { return Ids{learn(definition)}; },
          [&](const StrategyDefinition& definition) { return Ids{of_instrument(definition.strategy)}; },
          [&](const Status& status) { return of_name(status.underlying); },
          [&](const Order& order) { return of_order(order); },
          [&](const Route& route) { return of_order(route.order); },
          [&](const Cross& cross) { return Ids{place_cross(cross)}; },
          [&](const MakerQuote& quote) {
            return Ids{*by_member_[quote.member].insert(of_instrument(quote.instrument)).first};
          },
          [&](const Cancel& cancel) { return recall(cancel.member, cancel.id); },
          [&](const Replace& replace) {
            Ids ids = recall(replace.member, replace.id);
            place_order(replace.member, replace.new_id, ids.front());
            if (!replace.member.empty()) return ids;
            has_nameless_replace_ = true;
            remember(any_member_scope, replace.new_id, ids.front());
            return ids;
          },
          [&](const MassCancel& cancel) { return of_mass_cancel(cancel); },
          [&](const Report& report) { return place_report(event, report, tag); },
          [&](const BookOrder& order) {
            return Ids{remember(book_order_scope, order.exchange_order_id, of_instrument(order.instrument))};
          },
          [&](const BookOrderClosed& closed) {
            return Ids{recall(book_order_scope, closed.exchange_order_id).front()};
          },
          [&](const Trade& print) {
            const Id its_class = of_instrument(print.instrument);
            meet_by_trade(print.trade_id, its_class);
            return Ids{its_class};
          },
          [&](const Gap&) { return Ids{}; },
          [&](const auto& other) { return Ids{of_instrument(other.instrument)}; }},
      event.body);
}

}  // namespace tapewatch
