#include "replay/tape/look_back.hpp"

#include <algorithm>
#include <set>

#include "model/class_family.hpp"
#include "replay/event_classes.hpp"

namespace tapewatch {
namespace {

std::string family_of(const Security& security, const tape::SplicedDay& day) {
  if (const auto* stock = std::get_if<Stock>(&security)) return class_family(stock->ticker);
  const auto* option = std::get_if<OptionSymbol>(&security);
  if (option == nullptr) return std::string(EventClasses::unknown_products_family);
  for (const auto& [root, its_class] : day.defined_roots) {
    if (root == option->root_bits()) return day.classes[its_class].family;
  }
  return class_family_of_root(option->root_bits());
}

class UntilSink final : public tape::GroupSink {
 public:
  UntilSink(Timestamp until, FeedSink& next) : until_(until), next_(next) {}

  void on_event(const tape::FiledEvent& filed) override {
    is_past_ = is_past_ || filed.event.time > until_;
    if (!is_past_) next_.on_event(Event(filed.event));
  }
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override {
    const auto past = std::ranges::find_if(
        quotes, [&](const OptionQuote& quote) { return is_past_ || quote.time > until_; });
    if (past != quotes.begin()) next_.on_quotes({quotes.begin(), past}, origin);
    is_past_ = past != quotes.end();
  }

 private:
  Timestamp until_;
  FeedSink& next_;
  bool is_past_ = false;
};

}  // namespace

LookBack::LookBack(const tape::Splice& splice, const Instrument& instrument, Timestamp time)
    : slices_(splice), time_(time) {
  const auto day = std::ranges::find(splice.contents.days, eastern_date(time), &tape::SplicedDay::date);
  if (day == splice.contents.days.end()) return;
  std::set<std::string> families;
  for (const Leg& leg : legs_of(instrument)) families.insert(family_of(leg.security, *day));
  if (families.empty()) families.emplace(EventClasses::unknown_products_family);
  for (tape::ClassGroup& group :
       group_classes(splice, *day, [](const std::string& /*any*/) { return true; })) {
    if (std::ranges::any_of(group.families, [&](const std::string& each) { return families.contains(each); }))
      group_.absorb(std::move(group));
  }

  const auto note_end = [&](const auto& blocks) {
    for (const auto& block : blocks) end_ = block.first_time > time ? std::min(end_, block.first) : end_;
  };
  for (const tape::RootInLane& root : group_.roots) note_end(root.lane->cues);
  for (const tape::SplicedClass* each : group_.classes) note_end(each->blocks);
}

std::vector<tape::Turn> LookBack::starts() const {
  // The home book is the work of every order before it.
  if (std::ranges::any_of(group_.classes, &tape::SplicedClass::has_history)) return {0};
  std::set<tape::Turn, std::greater<>> firsts;
  for (const tape::RootInLane& root : group_.roots) {
    for (const tape::Cue& cue : root.lane->cues) {
      if (cue.first < end_) firsts.insert(cue.first);
    }
  }
  // The latest slice may have only just begun. Going four times as far each time bounds the work that is done
  // twice.
  std::vector<tape::Turn> starts;
  for (std::size_t count = 0, next = 2; const tape::Turn first : firsts) {
    if (++count != next || count == firsts.size()) continue;
    starts.push_back(first);
    next *= 4;
  }
  starts.push_back(0);
  return starts;
}

std::string LookBack::venues_of(const Security& leg) const {
  std::string venues;
  const auto* option = std::get_if<OptionSymbol>(&leg);
  for (const tape::RootInLane& root : group_.roots) {
    if (option != nullptr && root.tally->root_bits == option->root_bits()) venues += root.tally->venues;
  }
  return venues;
}

void LookBack::read(tape::Turn start, FeedSink& sink) {
  UntilSink until(time_, sink);
  tape::GroupReader(group_, slices_, start).read(end_, until);
}

}  // namespace tapewatch
