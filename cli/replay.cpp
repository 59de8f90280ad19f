#include "replay/replay.hpp"

#include <algorithm>
#include <iostream>

#include "cli/commands.hpp"
#include "cli/input_options.hpp"
#include "cli/replay_summary.hpp"
#include "db/database.hpp"
#include "db/output/print_phrases.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

struct ReplayArguments {
  InputOptions input;
  std::string database{default_database_path};
  std::string label{main_label};
  bool replace = false;
  std::vector<std::string> underlyings;
  std::optional<std::string> shard;
  std::optional<std::string> tape;
};

Shard parse_shard(std::string_view text) {
  const std::size_t slash = std::min(text.find('/'), text.size());
  const auto index = parse_integer(text.substr(0, slash));
  const auto count = parse_integer(text.substr(std::min(slash + 1, text.size())));
  if (!index || !count || *index < 0 || *index >= *count || *count > most_shards) {
    throw UsageError("--shard " + in_quotes(text) + " is not K/N with K from 0 to N-1 and N at most 4096");
  }
  return {static_cast<int>(*index), static_cast<int>(*count)};
}

ExitStatus run_replay(const ReplayArguments& arguments) {
  if (trim(arguments.label).empty()) throw UsageError("--label is empty");
  Reading reading(arguments.input);
  const ReplayOptions options{.merge = reading.merge,
                              .database = arguments.database,
                              .label = arguments.label,
                              .earlier = arguments.replace ? EarlierRuns::supersede : EarlierRuns::keep,
                              .underlyings = parse_underlyings(arguments.underlyings),
                              .shard = arguments.shard ? parse_shard(*arguments.shard) : Shard{},
                              .tape = arguments.tape};
  const std::vector<ReplayedDay> days = replay(options, reading.settings, reading.ledger);
  reading.clear_progress();
  for (const ReplayedDay& day : days) {
    print_replay_summary(std::cout, day, options);
    if (const std::string crossed = crossed_books_phrase(day.run); !crossed.empty())
      reading.ledger.warn(crossed);
  }
  return reading.exit_status();
}

}  // namespace

void declare_replay(Command& command) {
  auto& arguments = command.arguments<ReplayArguments>();
  arguments.input.declare(command);
  command.option("--db", "FILE", arguments.database, "The database, created if need be");
  command.option("--label", "LABEL", arguments.label,
                 "Any other label is a what-if run, kept out of the alert queue");
  command.flag("--replace", arguments.replace, "Supersede earlier runs of the same date, label and shard");
  command.option("--underlying", "A,B", arguments.underlyings, "Replay only these classes");
  command.option("--shard", "K/N", arguments.shard, "Replay part K, from 0, of N parts split by underlying");
  command.option("--tape", "FOLDER", arguments.tape,
                 "Also add the inputs to this tape, and note its place in the run");
  command.examples({"tapewatch replay captures/2023-03-15 --db march.db",
                    "tapewatch replay opra.pcap.zst orders.log --underlying SPY,QQQ",
                    "tapewatch replay captures/2023-03-15 --label tight --set rules.mpc_setting=0.05"});
  command.run([&arguments] { return run_replay(arguments); });
}

}  // namespace tapewatch
