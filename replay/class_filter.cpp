#include "replay/class_filter.hpp"

#include <array>
#include <utility>

#include "model/class_family.hpp"
#include "model/overloaded.hpp"

namespace tapewatch {
namespace {

/// FNV-1a, mixed. Shards on different machines and versions must agree, so no library's hash will do.
std::uint64_t stable_hash(std::string_view text, std::uint64_t hash = 0xcbf29ce484222325) {
  for (const char c : text) hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001b3;
  hash = (hash ^ hash >> 32) * 0x9e3779b97f4a7c15;
  return hash ^ hash >> 32;
}

// Scopes that no member's name can be.
constexpr std::string_view book_order_scope = "\nbook";
constexpr std::string_view trade_scope = "\ntrade";

bool shows_class(const Instrument& instrument) {
  return std::holds_alternative<OptionSymbol>(instrument) || std::holds_alternative<Stock>(instrument) ||
         std::holds_alternative<Strategy>(instrument);
}

}  // namespace

ClassFilter::ClassFilter(const std::vector<std::string>& underlyings, Shard shard, Duration patience)
    : shard_(shard), patience_(patience) {
  // A merge takes the day's accounts from the first shard.
  checks_unwanted_ = !shard.is_whole_day() && shard.index == 0;
  for (const std::string& underlying : underlyings) families_.insert(class_family(underlying));
}

bool ClassFilter::keeps_family(const std::string& family) const {
  return (families_.empty() || families_.contains(family)) &&
         stable_hash(family) % static_cast<unsigned>(shard_.count) == static_cast<unsigned>(shard_.index);
}

bool ClassFilter::decide(std::uint64_t root_bits) const {
  const auto defined = defined_families_.find(root_bits);
  return keeps_family(defined != defined_families_.end()
                          ? defined->second
                          : class_family(OptionSymbol::from_bits(root_bits << 16, 0).root()));
}

bool ClassFilter::learn(const SeriesDefinition& definition) {
  const std::uint64_t root = definition.symbol.root_bits();
  if (!definition.underlying.empty() &&
      defined_families_.try_emplace(root, class_family(definition.underlying)).second) {
    forget(root);
  }
  return wants(root);
}

bool ClassFilter::keeps_instrument(const Instrument& instrument) {
  if (const auto* option = std::get_if<OptionSymbol>(&instrument)) return wants(option->root_bits());
  if (const auto* stock = std::get_if<Stock>(&instrument)) return keeps_family(class_family(stock->ticker));
  if (!shows_class(instrument)) return families_.empty() && keeps_strays();
  const std::vector<Leg> legs = legs_of(canonical_form(instrument).instrument);
  return legs.empty() ? keeps_strays() : keeps_instrument(to_instrument(legs.front().security));
}

bool ClassFilter::remember(std::string_view scope, std::string_view id, bool kept) {
  if (id.empty()) return kept;
  Uses& uses = ids_[stable_hash(id, stable_hash(scope))];
  uses = {.latest = kept, .any = uses.any || kept};
  return kept;
}

bool ClassFilter::remember_order(const std::string& member, const std::string& id, bool kept) {
  // A cancel may leave out the member.
  return remember(member, id, remember("", id, kept));
}

std::optional<ClassFilter::Uses> ClassFilter::recall(std::string_view scope, std::string_view id) const {
  const auto known = ids_.find(stable_hash(id, stable_hash(scope)));
  return known != ids_.end() ? std::optional(known->second) : std::nullopt;
}

ClassFilter::Uses ClassFilter::recall_or_stray(std::string_view scope, std::string_view id) const {
  return recall(scope, id).value_or(Uses{keeps_strays(), keeps_strays()});
}

bool ClassFilter::keeps_order(const std::string& member, const std::string& id, bool kept) {
  for (auto each = waiting_.begin(); each != waiting_.end();) {
    const auto& report = std::get<Report>(each->body);
    if (report.id == id && (report.member.empty() || report.member == member)) {
      stop_waiting(std::move(*each), kept);
      each = waiting_.erase(each);
    } else {
      ++each;
    }
  }
  return remember_order(member, id, kept);
}

bool ClassFilter::keeps_report(const Event& event, const Report& report) {
  bool kept = false;
  if (shows_class(report.instrument)) {
    kept = keeps_instrument(report.instrument);
    if (!recall(report.member, report.id)) keeps_order(report.member, report.id, kept);
  } else if (report.id.empty()) {
    kept = is_named(report.instrument) ? keeps_instrument(report.instrument)
                                       : recall_or_stray(trade_scope, report.trade_id).latest;
  } else if (shard_.is_whole_day() || recall(report.member, report.id)) {
    kept = recall_or_stray(report.member, report.id).latest;
  } else {
    // A report takes the exchange's clock and an order the capture's, so either may come first.
    waiting_.push_back(event);
    return false;
  }
  return remember(trade_scope, report.trade_id, kept);
}

void ClassFilter::stop_waiting(Event event, bool kept) {
  if (remember(trade_scope, std::get<Report>(event.body).trade_id, kept)) placed_.push_back(std::move(event));
}

std::vector<Event> ClassFilter::take_waiting(Timestamp now) {
  while (!waiting_.empty() && (waiting_.front().time + patience_ < now || waiting_.size() > max_waiting)) {
    stop_waiting(std::move(waiting_.front()), keeps_strays());
    waiting_.pop_front();
  }
  return std::exchange(placed_, {});
}

std::vector<Event> ClassFilter::end_day() {
  std::vector<Event> left = take_waiting(never);
  ids_.clear();
  return left;
}

bool ClassFilter::keeps(const Event& event) {
  return std::visit(
      Overloaded{
          [&](const SeriesDefinition& definition) { return learn(definition); },
          [&](const Order& order) {
            return keeps_order(order.member, order.id, keeps_instrument(order.instrument));
          },
          [&](const Route& route) {
            return keeps_order(route.order.member, route.order.id, keeps_instrument(route.order.instrument));
          },
          [&](const Cross& cross) {
            const Order& agency = cross.agency;
            const bool kept = keeps_order(agency.member, agency.id, keeps_instrument(agency.instrument));
            for (const CrossAllocation& part : cross.contra_allocations)
              keeps_order(part.member, cross.contra_id, kept);
            // Its sender is told of the contra order, whoever that is for.
            keeps_order(agency.member, cross.contra_id, kept);
            return keeps_order(cross.contra_member.empty() ? agency.member : cross.contra_member,
                               cross.contra_id, kept);
          },
          [&](const Cancel& cancel) { return recall_or_stray(cancel.member, cancel.id).any; },
          [&](const Replace& replace) {
            const Uses uses = recall_or_stray(replace.member, replace.id);
            keeps_order(replace.member, replace.new_id, uses.latest);
            return uses.any;
          },
          [&](const Report& report) { return keeps_report(event, report); },
          [&](const BookOrder& order) {
            return remember(book_order_scope, order.exchange_order_id, keeps_instrument(order.instrument));
          },
          [&](const BookOrderClosed& closed) {
            return recall_or_stray(book_order_scope, closed.exchange_order_id).latest;
          },
          [&](const Bulletin&) { return true; },
          [&](const auto& other) {
            if constexpr (requires { other.instrument; }) return keeps_instrument(other.instrument);
            return true;
          }},
      event.body);
}

}  // namespace tapewatch
