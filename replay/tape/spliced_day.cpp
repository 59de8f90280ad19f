#include "replay/tape/spliced_day.hpp"

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>
#include <thread>

#include "db/tape/group_reader.hpp"
#include "replay/trading_day.hpp"
#include "surveillance/registry.hpp"

namespace tapewatch {
namespace {

/// Groups that one thread replays side by side, a slice at a time, because they share a lane's rows.
struct Stint {
  std::vector<const tape::ClassGroup*> groups;
  std::uint64_t weight = 0;
};

/// The heaviest first, so that the threads end together.
std::vector<Stint> plan_stints(const std::vector<tape::ClassGroup>& groups, unsigned threads) {
  constexpr std::size_t most_groups = 128;
  std::uint64_t total = 0;
  std::map<std::optional<std::uint64_t>, std::vector<const tape::ClassGroup*>> by_lane;
  for (const tape::ClassGroup& group : groups) {
    total += group.weight;
    by_lane[group.lane_key].push_back(&group);
  }
  const std::uint64_t most_weight = total / (std::uint64_t{16} * threads);
  std::vector<Stint> stints;
  for (const auto& [key, sharing] : by_lane) {
    for (const tape::ClassGroup* group : sharing) {
      if (group == sharing.front() || !key || stints.back().groups.size() == most_groups ||
          stints.back().weight + group->weight > most_weight)
        stints.emplace_back();
      stints.back().groups.push_back(group);
      stints.back().weight += group->weight;
    }
  }
  std::ranges::stable_sort(stints, std::greater(), &Stint::weight);
  return stints;
}

/// The turns at which the stint's lane begins a slice, and then the end.
std::vector<tape::Turn> pauses_of(const Stint& stint, const tape::Splice& splice) {
  std::set<const tape::SplicedLane*> lanes;
  for (const tape::ClassGroup* group : stint.groups) {
    for (const tape::RootInLane& root : group->roots) {
      if (splice.lane_of(*root.lane).key == group->lane_key) lanes.insert(root.lane);
    }
  }
  std::vector<tape::Turn> pauses{tape::no_turn};
  for (const tape::SplicedLane* lane : lanes) {
    for (const tape::Cue& cue : lane->cues) pauses.push_back(cue.first);
  }
  std::ranges::sort(pauses);
  return pauses;
}

/// What the threads of one day share.
struct SharedDay {
  const tape::Splice& splice;
  Date date;
  const DayTerms& terms;
  std::vector<Event> witnesses;
  std::vector<Stint> stints;

  std::atomic<std::size_t> stints_taken = 0;
  std::atomic<std::uint64_t> weight_done = 0;
  std::atomic<std::uint64_t> quotes = 0;
  std::atomic<bool> has_failed = false;
  std::mutex mutex;
  Coverage coverage;
  std::exception_ptr failure;
};

class GroupDay final : public tape::GroupSink, private FindingSink {
 public:
  GroupDay(const tape::ClassGroup& group, SharedDay& shared, tape::SliceCache& slices, RunSection& section)
      : shared_(shared),
        section_(section),
        reader_(group, slices),
        day_(shared.terms.settings, shared.date, shared.terms.use, section, *this, breadth_of(group)) {
    for (const Event& witness : shared.witnesses) day_.on_passed_over(witness);
  }

  void replay_until(tape::Turn end) { reader_.read(end, *this); }

  void finish() {
    day_.finish();
    shared_.quotes += quotes_;
    // The witnesses show the rest of the coverage.
    const std::lock_guard lock(shared_.mutex);
    shared_.coverage.prints_beside_quotes |= day_.coverage().prints_beside_quotes;
    shared_.coverage.isos_beside_quotes |= day_.coverage().isos_beside_quotes;
  }

  void on_event(const tape::FiledEvent& filed) override {
    const auto& [behind_all, behind_events] = filed.lateness;
    if (behind_events > Duration{}) day_.catch_up(filed.event.time + behind_events);
    if (behind_all > Duration{}) day_.advance_to(filed.event.time + behind_all);
    day_.on_event(filed.event);
  }
  void on_late_quotes(Timestamp latest) override { day_.advance_to(latest); }
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override {
    quotes_ += quotes.size();
    day_.on_quotes(quotes, origin);
  }

 private:
  static Breadth breadth_of(const tape::ClassGroup& group) {
    constexpr std::size_t few = 16;
    return group.families.size() <= few ? Breadth::few_classes : Breadth::whole_market;
  }

  /// Whether a detector is served is a question for the whole day.
  void on_finding(Finding&& finding) override {
    if (!std::holds_alternative<UnservedDetector>(finding)) section_.on_finding(std::move(finding));
  }
  void on_print_totals(const PrintTotals& totals) override { section_.on_print_totals(totals); }

  SharedDay& shared_;
  RunSection& section_;
  tape::GroupReader reader_;
  TradingDay day_;
  std::uint64_t quotes_ = 0;
};

void replay_stint(const Stint& stint, SharedDay& shared, RunSection& section) {
  tape::SliceCache slices(shared.splice);
  std::vector<std::unique_ptr<GroupDay>> days(stint.groups.size());
  for (const tape::Turn pause : pauses_of(stint, shared.splice)) {
    for (std::size_t i = 0; i < days.size() && !shared.has_failed; ++i) {
      if (!days[i]) days[i] = std::make_unique<GroupDay>(*stint.groups[i], shared, slices, section);
      days[i]->replay_until(pause);
      if (pause == tape::no_turn) std::exchange(days[i], nullptr)->finish();
    }
  }
}

void take_stints(SharedDay& shared, RunSection& section, const std::function<void()>& after_each) {
  try {
    for (std::size_t next = 0; !shared.has_failed && (next = shared.stints_taken++) < shared.stints.size();) {
      replay_stint(shared.stints[next], shared, section);
      shared.weight_done += shared.stints[next].weight;
      after_each();
    }
    section.end();
  } catch (...) {
    if (!shared.has_failed.exchange(true)) shared.failure = std::current_exception();
  }
}

void take_stints_on_threads(SharedDay& shared, RunWriter& writer) {
  const MergeOptions& options = shared.terms.options;
  const bool is_safe = std::ranges::all_of(
      all_detectors(), [](const DetectorEntry& entry) { return !entry.watch || entry.shares_nothing; });
  std::vector<RunSection*> sections(
      std::clamp<std::size_t>(shared.stints.size(), 1, is_safe ? options.threads : 1));
  for (RunSection*& section : sections) section = &writer.add_section();

  std::uint64_t weight = 0;
  for (const Stint& stint : shared.stints) weight += stint.weight;
  std::uint64_t bytes = shared.splice.file->bytes();
  for (const auto& part : shared.splice.parts) bytes += part->file->bytes();
  {
    std::vector<std::jthread> threads;
    for (RunSection* section : std::span(sections).subspan(1))
      threads.emplace_back([&shared, section] { take_stints(shared, *section, [] {}); });
    take_stints(shared, *sections.front(), [&] {
      if (options.on_progress) options.on_progress({shared.weight_done * 100 / weight * bytes / 100, bytes});
    });
  }
  if (shared.failure) std::rethrow_exception(shared.failure);
}

std::vector<Event> witnesses_of(const tape::SplicedDay& day, const tape::TapeFile& file) {
  return file.decoding(file.footer(), [&] {
    std::vector<Event> events;
    for (tape::EventBlockReader block(day.witnesses); const tape::FiledEvent* filed = block.next();)
      events.push_back(filed->event);
    return events;
  });
}

/// All but the quotes of their lanes, which are counted as the others' are replayed.
SkipAccount account_for_others(const tape::Splice& splice, const tape::SplicedDay& day,
                               const ClassFilter& filter) {
  SkipAccount others{.unit = SkipUnit::message, .first = {UINT16_MAX, UINT64_MAX}};
  for (const tape::ClassGroup& group :
       group_classes(splice, day, [&](const std::string& family) { return !filter.keeps_family(family); })) {
    for (const tape::RootInLane& root : group.roots)
      others.first = std::min(others.first, Source{root.lane->input, root.tally->first_record});
    for (const tape::SplicedClass* each : group.classes) {
      if (each->skippable > 0) others.first = std::min(others.first, each->first_skippable);
      others.count += each->skippable;
    }
  }
  return others;
}

}  // namespace

SkipAccount replay_spliced_day(const tape::Splice& splice, const tape::SplicedDay& day,
                               const ClassFilter& filter, const DayTerms& terms, RunWriter& writer) {
  const std::vector<tape::ClassGroup> groups =
      group_classes(splice, day, [&](const std::string& family) { return filter.keeps_family(family); });
  SharedDay shared{splice, day.date, terms, witnesses_of(day, *splice.file),
                   plan_stints(groups, terms.options.threads)};
  take_stints_on_threads(shared, writer);

  FeedHealth health;
  for (const Event& witness : shared.witnesses) {
    health.note(witness);
    shared.coverage.note(witness);
  }
  shared.coverage.note(health);
  report_unserved(shared.coverage, writer);

  if (!filter.names_underlyings()) return {};
  SkipAccount others = account_for_others(splice, day, filter);
  others.count += day.lane_quotes - shared.quotes;
  return others;
}

}  // namespace tapewatch
