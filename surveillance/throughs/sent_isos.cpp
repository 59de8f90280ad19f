#include "surveillance/throughs/sent_isos.hpp"

#include <algorithm>
#include <cassert>

namespace tapewatch {

SentIso* SentIsos::named(const std::string& member, const std::string& id, std::optional<Venue> venue) const {
  const auto listed = by_name_.empty() ? by_name_.end() : by_name_.find(Name(member, id));
  if (listed == by_name_.end()) return nullptr;
  const std::vector<SentIso*>& isos = listed->second;
  const auto found = std::find_if(isos.rbegin(), isos.rend(), [&](const SentIso* iso) {
    return iso->venue == venue.value_or(settings_.venue);
  });
  return found != isos.rend() ? *found : venue ? nullptr : isos.back();
}

bool SentIsos::add(SentIso iso) {
  const SentIso* same = named(iso.order().member, iso.order().id, iso.venue);
  if (same != nullptr && iso.is_route && same->order() == iso.order()) return false;
  SentIso& added = log_.emplace_back(std::move(iso));
  by_series_[added.series].push_back(&added);
  by_name_[Name(added.order().member, added.order().id)].push_back(&added);
  return true;
}

void SentIsos::on_report(const Report& report, Timestamp time) {
  SentIso* iso = named(report.member, report.id, report.routed_to);
  if (iso == nullptr) return;
  if (report.state == ReportState::rejected) iso->was_rejected = true;
  if (report.state == ReportState::cancelled) iso->cancelled_at = time;
  if (report.state != ReportState::fill) return;
  iso->reported_size += report.size.value_or(0);
  if (report.price) {
    iso->worst_reported =
        more_aggressive(iso->order().side, *report.price, iso->worst_reported.value_or(*report.price));
  }
}

void SentIsos::link_print(const Order& order, Quantity size) {
  if (SentIso* iso = named(order.member, order.id, settings_.venue)) iso->linked_size += size;
}

void SentIsos::forget_before(Timestamp time) {
  const auto drop_oldest = [&](auto& index, const auto& key) {
    const auto listed = index.find(key);
    assert(listed != index.end() && listed->second.front() == &log_.front());
    listed->second.erase(listed->second.begin());
    if (listed->second.empty()) index.erase(listed);
  };
  for (; !log_.empty() && log_.front().time() < time; log_.pop_front()) {
    const SentIso& oldest = log_.front();
    drop_oldest(by_series_, oldest.series);
    drop_oldest(by_name_, Name(oldest.order().member, oldest.order().id));
  }
}

const SentIso* SentIsos::find(const Order& order, Venue venue) const {
  return named(order.member, order.id, venue);
}

template <typename Visit>
void SentIsos::each_in_race(const Execution& execution, Visit visit) const {
  const auto listed = by_series_.find(execution.series);
  if (listed == by_series_.end()) return;
  const Milliseconds race = settings_.iso.race_ms;
  const std::deque<SentIso*>& isos = listed->second;
  for (auto each = std::ranges::lower_bound(isos, execution.time - race, {}, &SentIso::time);
       each != isos.end() && (*each)->time() <= execution.time + race; ++each) {
    if ((*each)->order().side == execution.side) visit(**each);
  }
}

std::vector<const SentIso*> SentIsos::sweep_of(const Execution& execution) const {
  std::vector<const SentIso*> sweep;
  if (!execution.traded.ticket) return sweep;
  const std::string& group = settings_.group_of(execution.traded.ticket->order.member);
  each_in_race(execution, [&](const SentIso& iso) {
    if (settings_.group_of(iso.order().member) == group) sweep.push_back(&iso);
  });
  return sweep;
}

const SentIso* SentIsos::claim(const Execution& print) {
  SentIso* nearest = nullptr;
  const auto distance = [&](const SentIso& iso) { return std::chrono::abs(iso.time() - print.time); };
  each_in_race(print, [&](SentIso& iso) {
    const Order& order = iso.order();
    const bool fits = iso.venue == print.traded.venue && order.price &&
                      !beyond(order.side, print.price, *order.price) &&
                      iso.linked_size + iso.claimed_size + print.traded.size <= iso.most_traded();
    if (fits && (nearest == nullptr || distance(iso) < distance(*nearest))) nearest = &iso;
  });
  if (nearest != nullptr) nearest->claimed_size += print.traded.size;
  return nearest;
}

}  // namespace tapewatch
