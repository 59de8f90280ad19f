#include <iostream>

#include <absl/strings/str_join.h>
#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/result_options.hpp"
#include "db/read/alert_filter.hpp"
#include "db/read/comparison.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

struct CompareArguments {
  DatabaseOption db;
  FormatOption format;
  std::string before;
  std::string after;
  std::string date;
};

void warn_of_unlike_runs(const DayPair& day) {
  if (!day.same_inputs()) {
    tell_user(fmt::format("warning: {}: the two labels did not replay the same inputs, classes and shards",
                          format_date(day.date)));
  }
  if (day.runs_passed_over > 0) {
    tell_user(fmt::format(
        "warning: {}: comparing each label's newest run, and leaving out {} with other settings",
        format_date(day.date), counted(static_cast<std::uint64_t>(day.runs_passed_over), "older run")));
  }
}

ExitStatus print_comparison(const CompareArguments& arguments) {
  const Database db = arguments.db.open();
  const sql::Snapshot snapshot(db);
  const std::vector<DayPair> days =
      pair_days(db, arguments.before, arguments.after, parse_date_filter("date", arguments.date));
  for (const DayPair& day : days) warn_of_unlike_runs(day);

  std::map<ChangedThing, std::uint64_t> counts;
  Listing listing(std::cout, arguments.format.value(),
                  {{"trading_date"}, {"what"}, {"change"}, {"member"}, {"id"}, {"before"}, {"after"}});
  for (const DayPair& day : days) {
    for_each_change(db, day, [&](const Change& change) {
      ++counts[change.thing];
      listing.add(
          {day.date, change.thing, change.kind(), change.member, change.id, change.before, change.after});
    });
  }
  listing.finish();

  if (arguments.format.value() != ListFormat::table) return ExitStatus::done;
  std::vector<std::string> totals;
  totals.reserve(counts.size());
  for (const auto& [thing, count] : counts)
    totals.push_back(counted(count, fmt::format("{} row", name(thing))));
  tell_user(fmt::format("From {} to {}, over {}: {}.", in_quotes(arguments.before),
                        in_quotes(arguments.after), counted(days.size(), "day"),
                        totals.empty() ? "nothing differs" : absl::StrJoin(totals, ", ")));
  return ExitStatus::done;
}

}  // namespace

void declare_compare(Command& command) {
  auto& arguments = command.arguments<CompareArguments>();
  command.option("BEFORE", "LABEL", arguments.before, "The runs to start from, usually main");
  command.require("BEFORE");
  command.option("AFTER", "LABEL", arguments.after, "The runs to hold against them");
  command.require("AFTER");
  command.option("--date", "DATE", arguments.date, "Only this date (default: each that both have)");
  arguments.db.declare(command);
  arguments.format.declare(command);
  command.examples(
      {"tapewatch replay day/ --label narrow --set rules.mpc_setting=0.10", "tapewatch compare main narrow"});
  command.run([&arguments] { return print_comparison(arguments); });
}

}  // namespace tapewatch
