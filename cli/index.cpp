#include "replay/tape/index.hpp"

#include <iostream>

#include "cli/commands.hpp"
#include "cli/input_options.hpp"
#include "cli/result_options.hpp"

namespace tapewatch {
namespace {

struct IndexArguments {
  InputOptions input;
  std::string tape;
  FormatOption format;
};

ExitStatus run_index(const IndexArguments& arguments) {
  Reading reading(arguments.input);
  const std::vector<IndexedInput> inputs =
      add_to_tape(reading.merge, arguments.tape, reading.settings, reading.ledger);
  reading.clear_progress();

  Listing listing(std::cout, arguments.format.value(),
                  {{"path"},
                   {"bytes"},
                   {"tape_bytes"},
                   {"result"},
                   {"part", Column::Shown::in_exports},
                   {"sha256", Column::Shown::in_exports}});
  bool is_cut_off = false;
  for (const auto& [path, part, is_new] : inputs) {
    const tape::PartFooter& footer = part->footer;
    is_cut_off = is_cut_off || !footer.damage.empty() || !footer.packets_damage.empty();
    listing.add(
        {path, footer.bytes, part->file->bytes(),
         is_new ? "added" : "already on the tape" + (footer.path == path ? "" : ", as " + footer.path),
         part->file->path(), footer.sha256});
  }
  listing.finish();
  return is_cut_off ? ExitStatus::damaged_input : reading.exit_status();
}

}  // namespace

void declare_index(Command& command) {
  auto& arguments = command.arguments<IndexArguments>();
  arguments.input.declare(command);
  command.option("--tape", "FOLDER", arguments.tape,
                 "The tape, created if need be. Several commands may add to it at once");
  command.require("--tape");
  arguments.format.declare(command);
  command.examples({"tapewatch index captures/2023-03-15 --tape tapes/2023-03-15",
                    "ls captures/*.pcap.zst | xargs -P 8 -n 1 tapewatch index --tape tapes/2023-03-15"});
  command.run([&arguments] { return run_index(arguments); });
}

}  // namespace tapewatch
