#include "replay/tape/splicer.hpp"

#include "db/tape/lane_writer.hpp"
#include "replay/day_router.hpp"
#include "replay/tape/class_writer.hpp"
#include "replay/tape/cue_writer.hpp"
#include "replay/tape/part_input.hpp"

namespace tapewatch {
namespace {

/// Gives each event and each row of quotes its turn, and has it filed.
class SplicedDays final : public DaySink {
 public:
  SplicedDays(tape::TapeDraft& file, const Settings& settings, const Ledger& ledger,
              tape::SpliceContents& contents)
      : file_(file),
        classes_(settings.input.link_ms),
        ledger_(ledger),
        contents_(contents),
        own_lanes_(file, tape::LaneWriter::Thread::callers) {}

  void begin_day(Date date, const std::vector<Event>& early) override {
    contents_.days.push_back({date});
    day_.emplace(Day{CueWriter(file_, ledger_), ClassWriter(file_, classes_)});
    for (const Event& event : early) day_->witnesses.note(event);
  }

  void on_event(Event&& event) override {
    // A gap itself reaches every class, and must not do so twice.
    std::holds_alternative<Gap>(event.body)
        ? day_->witnesses.note({.time = event.time, .feed = event.feed, .body = Bulletin{}})
        : day_->witnesses.note(event);
    day_->classes.add(event, next_turn_++, lateness_of(event.time));
  }

  void on_kept_quotes(const KeptQuotes& quotes) override {
    day_->witnesses.note_quotes(Feed::opra, quotes.time);
    contents_.days.back().lane_quotes += quotes.count();
    // A print in the middle of a block takes the turn of its own position, and the row goes on after it.
    if (quotes.source != row_source_) {
      row_source_ = quotes.source;
      const auto [lane, is_new] =
          day_->part_lanes.try_emplace(std::uint64_t{quotes.source.input} << 32 | quotes.place.lane);
      if (is_new)
        lane->second = day_->cues.add_lane({.input = quotes.source.input, .lane = quotes.place.lane});
      begin_row(lane->second, quotes);
    }
    assert(next_turn_ <= row_turn_ + quotes.first);
    next_turn_ = row_turn_ + quotes.end;
  }

  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override {
    contents_.days.back().lane_quotes += quotes.size();
    row_source_ = {};
    for (const OptionQuote& quote : quotes) {
      day_->witnesses.note_quotes(origin.feed, quote.time);
      if (origin.sampled) day_->classes.note_samples(quote.symbol);
      const OwnLane lane = own_lane_of(quote, origin);
      const RowPlace place = own_lanes_.add(lane.written, quote.record, quote.time, {&quote, 1});
      begin_row(lane.cued,
                {quote.time, {quote.input, quote.record}, quote.channel, Session::regular, place, 0, 1});
      ++next_turn_;
    }
  }

  void end_day() override {
    tape::SplicedDay& day = contents_.days.back();
    day.lanes = day_->cues.finish();
    day_->classes.finish(day);
    tape::EventBlockWriter witnesses;
    for (const Event& event : day_->witnesses.events()) witnesses.add(0, {}, event);
    day.witnesses = witnesses.content();
  }

  void finish() { contents_.own_lanes = own_lanes_.finish(); }

 private:
  struct OwnLane {
    /// As the LaneWriter and the CueWriter know it.
    std::uint32_t written = 0;
    std::size_t cued = 0;
  };
  struct Day {
    CueWriter cues;
    ClassWriter classes;
    Witnesses witnesses;
    absl::flat_hash_map<std::uint64_t, std::size_t> part_lanes;
    absl::flat_hash_map<std::tuple<InputId, Feed, bool, std::uint64_t>, OwnLane> own_lanes;
  };

  Duration lateness_of(Timestamp time) { return (latest_ = std::max(latest_, time)) - time; }

  void begin_row(std::size_t lane, const KeptQuotes& quotes) {
    constexpr tape::Turn last_position = (tape::Turn{1} << tape::position_bits) - 1;
    next_turn_ = row_turn_ = (next_turn_ + last_position) & ~last_position;
    day_->cues.add(lane, quotes, row_turn_, lateness_of(quotes.time));
  }

  /// A vendor has no lines, so its roots are dealt among a few lanes, which threads can then read apart.
  OwnLane own_lane_of(const OptionQuote& quote, QuoteOrigin origin) {
    constexpr unsigned lane_bits = 5;
    constexpr std::uint64_t beyond_any_address = std::uint64_t{1} << 48;
    const std::uint64_t key =
        beyond_any_address + (quote.symbol.root_bits() * 0x9e3779b97f4a7c15 >> (64 - lane_bits));
    const auto [lane, is_new] = day_->own_lanes.try_emplace({quote.input, origin.feed, origin.sampled, key});
    if (is_new) {
      lane->second.written = own_lanes_.add_lane(key);
      lane->second.cued = day_->cues.add_lane({quote.input, true, lane->second.written, origin});
    }
    return lane->second;
  }

  tape::TapeDraft& file_;
  EventClasses classes_;
  const Ledger& ledger_;
  tape::SpliceContents& contents_;
  tape::LaneWriter own_lanes_;
  std::optional<Day> day_;
  Timestamp latest_;
  tape::Turn next_turn_ = 0;
  /// The latest row, and the turn of its position 0.
  Source row_source_;
  tape::Turn row_turn_ = 0;
};

}  // namespace

MergeOptions merge_of(const tape::Parts& parts, const MergeOptions& options) {
  MergeOptions merge{.threads = options.threads, .until = options.until, .on_progress = options.on_progress};
  for (const auto& part : parts) merge.found.push_back(place_of(part));
  return merge;
}

tape::SpliceContents splice_parts(const tape::Parts& parts, const MergeOptions& options,
                                  const Settings& settings, std::optional<Date> only,
                                  tape::TapeDraft& draft) {
  tape::SpliceContents contents;
  Ledger ledger([&](const std::string& warning) { contents.warnings.push_back(warning); });
  SplicedDays days(draft, settings, ledger, contents);
  DayRouter router(settings.venue, only, ledger, days);
  MergeOptions merge = merge_of(parts, options);
  merge.until = never;
  merge_inputs(merge, settings, ledger, router);
  for (std::size_t day = 0; Accounts & accounts : router.finish())
    contents.days[day++].accounts = std::move(accounts);
  days.finish();
  for (std::size_t id = 0; id < ledger.input_count(); ++id) {
    const std::set<Date>& dates = ledger.dates_of(static_cast<InputId>(id));
    contents.inputs.push_back(ledger.input(static_cast<InputId>(id)));
    contents.dates.emplace_back(dates.begin(), dates.end());
  }
  return contents;
}

}  // namespace tapewatch
