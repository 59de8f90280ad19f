#include <iostream>

#include "cli/commands.hpp"
#include "cli/input_options.hpp"
#include "cli/result_options.hpp"
#include "cli/sections.hpp"
#include "replay/tape/tape.hpp"

namespace tapewatch {
namespace {

struct InspectArguments {
  InputOptions input;
  FormatOption format;
};

/// When each channel's events begin and end.
class TimeSpans final : public FeedSink {
 public:
  void on_event(Event&& event) override { note(event.channel, event.time); }
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin /*origin*/) override {
    for (const OptionQuote& quote : quotes) note(quote.channel, quote.time);
  }

  std::optional<Timestamp> first(ChannelId id) const {
    return has(id) ? std::optional(spans_[id].first) : std::nullopt;
  }
  std::optional<Timestamp> last(ChannelId id) const {
    return has(id) ? std::optional(spans_[id].last) : std::nullopt;
  }

 private:
  struct Span {
    Timestamp first = never;
    Timestamp last = Timestamp::min();
  };

  bool has(ChannelId id) const { return id < spans_.size() && spans_[id].first != never; }
  void note(ChannelId channel, Timestamp time) {
    if (channel >= spans_.size()) spans_.resize(channel + 1U);
    Span& span = spans_[channel];
    span.first = std::min(span.first, time);
    span.last = std::max(span.last, time);
  }

  std::vector<Span> spans_;
};

template <typename Item, typename ToCells>
std::vector<Cells> rows_from(const std::vector<Item>& items, ToCells to_cells) {
  std::vector<Cells> rows;
  rows.reserve(items.size());
  for (const Item& item : items) rows.push_back(to_cells(item));
  return rows;
}

ExitStatus print_inspection(const InspectArguments& arguments) {
  Reading reading(arguments.input);
  TimeSpans spans;
  merge_inputs_or_tapes(reading.merge, reading.settings, reading.ledger, spans);
  reading.clear_progress();
  const Accounts accounts = reading.ledger.accounts();

  Sections sections(std::cout, arguments.format.value());
  sections.add("inputs",
               {{"path"},
                {"format"},
                {"bytes"},
                {"records"},
                {"used"},
                {"duplicates"},
                {"skipped"},
                {"state"},
                {"sha256", Column::Shown::in_exports}},
               rows_from(accounts.inputs, [](const InputAccount& input) {
                 return Cells{
                     input.path,  input.format,     input.bytes,   input.records,
                     input.used,  input.duplicates, input.skipped, input.damaged ? "damaged" : "whole",
                     input.sha256};
               }));
  sections.add(
      "channels",
      {{"feed"}, {"channel"}, {"messages"}, {"duplicates"}, {"missing"}, {"malformed"}, {"first"}, {"last"}},
      rows_from(accounts.channels, [&](const ChannelAccount& channel) {
        const ChannelCounts& counts = channel.counts;
        return Cells{channel.feed,   channel.channel,  counts.messages,         counts.duplicates,
                     counts.missing, counts.malformed, spans.first(channel.id), spans.last(channel.id)};
      }));
  sections.add("gaps", {{"feed"}, {"channel"}, {"first_sequence"}, {"count"}, {"since"}, {"time"}},
               rows_from(accounts.gaps, [](const GapAccount& gap) {
                 return Cells{gap.feed, gap.channel, gap.first_sequence, gap.count, gap.since, gap.time};
               }));
  sections.add("skipped", {{"reason"}, {"count"}, {"unit"}, {"first_path"}, {"first_record"}},
               rows_from(accounts.skipped, [&](const SkipAccount& skip) {
                 return Cells{skip.reason, skip.count, skip.unit, accounts.inputs[skip.first.input].path,
                              skip.first.record};
               }));
  sections.finish();
  return reading.exit_status();
}

}  // namespace

void declare_inspect(Command& command) {
  auto& arguments = command.arguments<InspectArguments>();
  arguments.input.declare(command);
  arguments.format.declare(command);
  command.examples(
      {"tapewatch inspect captures/2023-03-15", "tapewatch inspect a.pcap b.pcap --format json"});
  command.run([&arguments] { return print_inspection(arguments); });
}

}  // namespace tapewatch
