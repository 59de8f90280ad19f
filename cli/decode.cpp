#include <iostream>

#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/input_options.hpp"
#include "decoders/text/event_writer.hpp"

namespace tapewatch {
namespace {

struct DecodeArguments {
  InputOptions input;
  std::string format = "jsonl";
};

class PrintingSink final : public FeedSink {
 public:
  PrintingSink(EventFormat format, const Ledger& ledger) : writer_(std::cout, format, ledger) {}
  void on_event(Event&& event) override { writer_.on_event(std::move(event)); }

 private:
  EventWriter writer_;
};

ExitStatus print_events(const DecodeArguments& arguments) {
  Reading reading(arguments.input);
  if (isatty(STDOUT_FILENO) != 0) reading.merge.on_progress = nullptr;
  PrintingSink sink(arguments.format == "csv" ? EventFormat::csv : EventFormat::jsonl, reading.ledger);
  merge_inputs(reading.merge, reading.settings, reading.ledger, sink);
  return reading.exit_status();
}

}  // namespace

void declare_decode(Command& command) {
  auto& arguments = command.arguments<DecodeArguments>();
  arguments.input.declare(command);
  command.choice("--format", arguments.format, {"jsonl", "json", "csv"}, "JSON Lines (jsonl or json) or CSV");
  command.examples(
      {"tapewatch decode opra.pcap.zst | head", "tapewatch decode captures/ --format csv > day.csv"});
  command.run([&arguments] { return print_events(arguments); });
}

}  // namespace tapewatch
