#include "db/merge.hpp"

#include <iostream>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/result_options.hpp"
#include "db/read/run_totals.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

struct MergeArguments {
  DatabaseOption db;
  FormatOption format;
  std::vector<std::string> sources;
  bool replace = false;
};

ExitStatus run_merge(const MergeArguments& arguments) {
  const MergeResult result = merge_databases(arguments.sources, arguments.db.path,
                                             arguments.replace ? EarlierRuns::supersede : EarlierRuns::keep);
  Listing listing(std::cout, arguments.format.value(),
                  {{"trading_date"},
                   {"label"},
                   {"shards"},
                   {"run_id"},
                   {"orders"},
                   {"fills"},
                   {"auctions"},
                   {"alerts"},
                   {"result"}});
  for (const auto& [run, label, shards] : result.runs) {
    listing.add({run.trading_date, label, shards, run.run_id, run.orders, run.fills, run.auctions,
                 alert_total(run),
                 run.still_superseded ? "already stored, and superseded"
                 : run.already_stored ? "already stored"
                                      : "added"});
  }
  listing.finish();

  for (const auto& [run, label, shards] : result.runs) {
    if (run.runs_beside == 0) continue;
    tell_user(fmt::format("warning: {} (label {}) also has {}; --replace supersedes earlier ones",
                          format_date(run.trading_date), in_quotes(label),
                          counted(static_cast<std::uint64_t>(run.runs_beside), "other run")));
  }
  if (result.reviews_added > 0)
    tell_user(counted(static_cast<std::uint64_t>(result.reviews_added), "review") + " added.");
  return ExitStatus::done;
}

}  // namespace

void declare_merge(Command& command) {
  auto& arguments = command.arguments<MergeArguments>();
  command.option("DB", "FILE", arguments.sources, "Databases of shards or of whole days");
  command.require("DB");
  command.option("--db", "FILE", arguments.db.path, "Where to join them. It may be one of them");
  command.flag("--replace", arguments.replace, "Supersede its earlier runs of the same date and label");
  arguments.format.declare(command);
  command.examples({"tapewatch merge shards/*.db --db march.db", "tapewatch merge day.db --db day.db"});
  command.run([&arguments] { return run_merge(arguments); });
}

}  // namespace tapewatch
