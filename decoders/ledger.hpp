#pragma once

#include <deque>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "decoders/capture/clock_gauge.hpp"
#include "model/accounts.hpp"

namespace tapewatch {

/// Accounts for everything that the decoders read, and words their warnings.
///
/// Whoever splits an input into records calls read() for each. Each record is then settled exactly
/// once, by used(), duplicate(), skip_record() or malformed_record().
class Ledger {
 public:
  using Warn = std::function<void(const std::string&)>;

  static constexpr std::size_t max_inputs = 65'535;
  static constexpr std::size_t max_channels = 65'535;
  /// Further warnings are counted and not shown.
  static constexpr std::uint64_t max_warnings_per_input = 20;

  explicit Ledger(Warn warn = {}) : warn_(std::move(warn)) {}

  InputId add_input(std::string path);
  /// Takes back the last add_input(), for a file that is not an input after all.
  void drop_last_input() { inputs_.pop_back(); }
  InputAccount& input(InputId id) { return inputs_[id].account; }
  const InputAccount& input(InputId id) const { return inputs_[id].account; }
  /// Whether it has been read to its end.
  bool is_closed(InputId id) const { return !input(id).sha256.empty(); }
  std::size_t input_count() const { return inputs_.size(); }
  /// What a record of this input is called in a message: "packet", "line" or "message".
  void name_records(InputId id, std::string_view noun) { inputs_[id].record_noun = noun; }

  void read(InputId id) { ++input(id).records; }
  void used(Source source) { ++input(source.input).used; }
  void duplicate(Source source) { ++input(source.input).duplicates; }
  /// Corrects used().
  void used_was_duplicate(Source source) {
    --input(source.input).used;
    duplicate(source);
  }
  /// `reason` is a fixed phrase in snake case, never an input's text.
  void skip_record(Source source, std::string_view reason);
  /// Settles the record as skipped, and marks the input as damaged.
  void malformed_record(Source source, std::string_view cause);

  /// Counts messages that were passed over, and leaves their record to be settled.
  void skip_messages(Source source, std::string_view reason, std::uint64_t count = 1);
  /// Warns, and marks the input as damaged.
  void damage(Source source, std::string_view cause);
  /// Prints "file, packet 7: text". Record 0 stands for the whole input.
  void warn(Source source, std::string_view text);
  /// A warning about no input in particular.
  void warn(std::string_view text) const;
  /// Warns, once for each input, that something is replayed after later events.
  void warn_out_of_order(Source source, Duration behind);
  std::string place(Source source) const;

  /// Finds or adds a channel.
  ChannelId channel(Feed feed, std::string_view name);
  Feed feed_of(ChannelId id) const { return channels_[id].feed; }
  const std::string& name_of(ChannelId id) const { return channels_[id].name; }
  /// For a MIAX channel, whose feed shows only in its messages.
  void set_feed(ChannelId id, Feed feed) { channels_[id].feed = feed; }

  /// The channel's counts for the date of `time`.
  ChannelCounts& counts(ChannelId id, Timestamp time) {
    Channel& channel = channels_[id];
    if (time < channel.day_start || time >= channel.day_end) turn_to_day(channel, time);
    return *channel.current;
  }
  /// Its counts for the date last used, for a message whose time cannot be read.
  ChannelCounts& counts(ChannelId id);

  /// Two channels have turned out to be streams of one. What both have counted so far is taken to be
  /// the same messages.
  void merge_channels(ChannelId into, ChannelId from);

  /// Lists a gap. The caller counts what is missing, where it knows that in messages.
  void add_gap(ChannelId id, std::uint64_t first_sequence, std::uint64_t count, Timestamp since,
               Timestamp time);

  /// Notes that the input holds an event of this date.
  void note_date(InputId id, Date date) { inputs_[id].dates.insert(date); }
  const std::set<Date>& dates_of(InputId id) const { return inputs_[id].dates; }

  ClockGauge& clock(InputId id) { return inputs_[id].clock; }
  const ClockGauge& clock(InputId id) const { return inputs_[id].clock; }
  /// How many of the input's records were skipped for this reason.
  std::uint64_t records_skipped(InputId id, std::string_view reason) const;

  /// The earliest date noted.
  Date first_date() const;

  /// The accounts of the dates from `first` to `last`. Records and skips are those of whole inputs.
  Accounts accounts(Date first = Date::min(), Date last = Date::max()) const;

  /// Says how many warnings were not shown.
  void finish();

 private:
  struct Input {
    InputAccount account;
    std::string record_noun = "record";
    std::map<std::string, SkipAccount, std::less<>> skipped_records;
    std::map<std::string, SkipAccount, std::less<>> skipped_messages;
    std::uint64_t warnings = 0;
    bool out_of_order = false;
    std::set<Date> dates;
    ClockGauge clock;
  };
  struct Channel {
    Feed feed = Feed::events;
    std::string name;
    std::map<Date, ChannelCounts> by_date;
    ChannelCounts* current = nullptr;
    Timestamp day_start;
    Timestamp day_end;
  };

  static void turn_to_day(Channel& channel, Timestamp time);
  void count_skip(Source source, SkipUnit unit, std::string_view reason, std::uint64_t count);
  std::vector<SkipAccount> skips_of(const std::vector<InputId>& inputs) const;

  Warn warn_;
  std::vector<Input> inputs_;
  std::deque<Channel> channels_;
  std::map<std::pair<Feed, std::string>, ChannelId> channel_ids_;
  std::vector<std::pair<ChannelId, GapAccount>> gaps_;
};

}  // namespace tapewatch
