#include "replay/witnesses.hpp"

#include "model/conditions.hpp"

namespace tapewatch {

void Witnesses::note(const Event& event) {
  if (std::holds_alternative<Gap>(event.body)) return listed_.push_back(event);
  const auto* report = std::get_if<Report>(&event.body);
  if (report != nullptr && reported_to_.insert(report->member).second) listed_.push_back(event);

  const auto* print = std::get_if<Trade>(&event.body);
  const auto* notice = std::get_if<AuctionNotice>(&event.body);
  const bool says_more = (print != nullptr && is_known_print(print->condition)) ||
                         (notice != nullptr && !notice->member.empty());
  note_kind(event.feed, 2 * event.body.index() + (says_more ? 1 : 0), event.time, [&] { return event; });
}

std::vector<Event> Witnesses::events() const {
  std::vector<Event> all = listed_;
  for (const std::optional<Kind>& kind : kinds_) {
    if (!kind) continue;
    for (const Timestamp time : {kind->first, kind->last}) all.emplace_back(kind->example).time = time;
  }
  return all;
}

}  // namespace tapewatch
