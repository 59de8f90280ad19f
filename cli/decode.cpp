#include <iostream>

#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/input_options.hpp"
#include "decoders/text/event_writer.hpp"
#include "replay/event_selection.hpp"
#include "replay/tape/tape.hpp"

namespace tapewatch {
namespace {

struct DecodeArguments {
  InputOptions input;
  std::string format = "jsonl";
  std::optional<std::string> instrument;
  std::vector<std::string> underlyings;
  std::optional<std::string> from;
  std::optional<std::string> to;
};

class PrintingSink final : public FeedSink {
 public:
  PrintingSink(EventFormat format, const Ledger& ledger, EventSelection& selection)
      : writer_(std::cout, format, ledger), selection_(selection) {}

  void on_event(Event&& event) override {
    if (selection_.takes(event)) writer_.on_event(std::move(event));
  }
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override {
    for (const OptionQuote& quote : quotes) {
      if (selection_.takes(quote)) writer_.on_event(to_event(quote, origin));
    }
  }
  RootFilter* root_filter() override { return selection_.root_filter(); }

 private:
  EventWriter writer_;
  EventSelection& selection_;
};

/// A date stands for its first instant, or with `days` of 1 for its last.
Timestamp parse_period_end(std::string_view flag, const std::string& text, int days) {
  if (text.find(':') != std::string::npos) return parse_argument(flag, text, parse_time);
  return from_eastern(parse_argument(flag, text, parse_date) + std::chrono::days(days), {}) - Duration(days);
}

EventSelection::Terms selection_terms(const DecodeArguments& arguments) {
  EventSelection::Terms terms{.underlyings = parse_underlyings(arguments.underlyings)};
  if (arguments.instrument)
    terms.instrument = parse_argument("--instrument", *arguments.instrument, parse_instrument);
  if (arguments.from) terms.from = parse_period_end("--from", *arguments.from, 0);
  if (arguments.to) terms.to = parse_period_end("--to", *arguments.to, 1);
  if (terms.from > terms.to) throw UsageError("--from is after --to");
  return terms;
}

ExitStatus print_events(const DecodeArguments& arguments) {
  const EventSelection::Terms terms = selection_terms(arguments);
  Reading reading(arguments.input);
  if (isatty(STDOUT_FILENO) != 0) reading.merge.on_progress = nullptr;

  EventSelection selection(terms);
  PrintingSink sink(arguments.format == "csv" ? EventFormat::csv : EventFormat::jsonl, reading.ledger,
                    selection);
  merge_inputs_or_tapes(reading.merge, reading.settings, reading.ledger, sink);
  return reading.exit_status();
}

}  // namespace

void declare_decode(Command& command) {
  auto& arguments = command.arguments<DecodeArguments>();
  arguments.input.declare(command);
  command.choice("--format", arguments.format, {"jsonl", "json", "csv"}, "JSON Lines (jsonl or json) or CSV");
  command.option("--instrument", "INSTRUMENT", arguments.instrument,
                 "Only the events of this series, stock or strategy");
  command.option("--underlying", "A,B", arguments.underlyings, "Only the events of these classes");
  command.option("--from", "TIME", arguments.from,
                 "Only from this time on. ISO 8601; Eastern unless it has an offset");
  command.option("--to", "TIME", arguments.to, "Only through this time");
  command.examples(
      {"tapewatch decode opra.pcap.zst | head", "tapewatch decode captures/ --format csv > day.csv"});
  command.run([&arguments] { return print_events(arguments); });
}

}  // namespace tapewatch
