#include "replay/class_filter.hpp"

#include <algorithm>

#include "model/class_family.hpp"
#include "model/stable_hash.hpp"

namespace tapewatch {

bool concerns_every_class(const EventBody& body) {
  return std::holds_alternative<Status>(body) || std::holds_alternative<MassCancel>(body) ||
         std::holds_alternative<Gap>(body) || std::holds_alternative<Bulletin>(body) ||
         std::holds_alternative<StrategyDefinition>(body);
}

ClassFilter::ClassFilter(const std::vector<std::string>& underlyings, Shard shard, Duration patience)
    : shard_(shard), classes_(shard.is_whole_day() ? std::nullopt : std::optional(patience)) {
  // A merge takes the day's accounts from the first shard.
  checks_unwanted_ = !shard.is_whole_day() && shard.index == 0;
  for (const std::string& underlying : underlyings) families_.insert(class_family(underlying));
}

// What belongs to no known class goes to the first shard.
bool ClassFilter::keeps_family(const std::string& family) const {
  if (family == EventClasses::unknown_ids_family) return shard_.index == 0;
  if (family == EventClasses::unknown_products_family) return shard_.index == 0 && families_.empty();
  return (families_.empty() || families_.contains(family)) &&
         stable_hash(family) % static_cast<unsigned>(shard_.count) == static_cast<unsigned>(shard_.index);
}

bool ClassFilter::keeps_class(EventClasses::Id id) {
  while (kept_.size() <= id)
    kept_.push_back(keeps_family(classes_.family(static_cast<EventClasses::Id>(kept_.size()))));
  return kept_[id];
}

bool ClassFilter::keeps(const Event& event) {
  if (concerns_every_class(event.body)) return true;
  const EventClasses::Ids ids = classes_.place(event);
  if (const auto* definition = std::get_if<SeriesDefinition>(&event.body))
    forget(definition->symbol.root_bits());
  return std::ranges::any_of(ids, [&](EventClasses::Id id) { return keeps_class(id); });
}

std::vector<Event> ClassFilter::take_waiting(Timestamp now) {
  std::vector<Event> kept;
  for (EventClasses::Placed& placed : classes_.take_placed(now)) {
    if (keeps_class(placed.its_class)) kept.push_back(std::move(placed.event));
  }
  return kept;
}

std::vector<Event> ClassFilter::end_day() {
  std::vector<Event> left = take_waiting(never);
  classes_.forget_ids();
  return left;
}

}  // namespace tapewatch
