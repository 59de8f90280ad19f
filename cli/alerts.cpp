#include <iostream>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/result_options.hpp"
#include "db/output/alert_listing.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

struct AlertsArguments {
  DatabaseOption db;
  FormatOption format;
  AlertFilterText filter{.label = std::string(main_label)};
  std::string sort = "score";
  LimitOption limit{100};
  std::int64_t offset = 0;
};

ExitStatus print_alerts(const AlertsArguments& arguments) {
  const Database db = arguments.db.open();
  const sql::Snapshot snapshot(db);
  const AlertFilter filter = parse_alert_filter(db, arguments.filter);
  const ListFormat format = arguments.format.value();
  const AlertOrder order = *from_name<AlertOrder>(arguments.sort);
  const Page page{arguments.offset, arguments.limit.value(format)};

  const std::size_t shown = write_alerts(std::cout, format, db, filter, order, page);
  const std::int64_t next = page.offset + static_cast<std::int64_t>(shown);
  if (shown == 0 && format == ListFormat::table) tell_user("No alerts match.");
  if (next - page.offset == page.limit && !list_alerts(db, filter, order, {next, 1}).empty()) {
    tell_user(fmt::format("{} shown, and there are more: --offset {} continues, and --limit 0 lists all.",
                          counted(shown, "alert"), next));
  }
  return ExitStatus::done;
}

}  // namespace

void declare_alerts(Command& command) {
  auto& arguments = command.arguments<AlertsArguments>();
  AlertFilterText& filter = arguments.filter;
  arguments.db.declare(command);
  command.option("--date", "DATE", filter.date, "Only this trading date");
  command.option("--from", "DATE|TIME", filter.from, "From this date or time on");
  command.option("--to", "DATE|TIME", filter.to, "Up to and including this date or time");
  command.option("--detector", "NAME", filter.detector, "Only this detector's");
  command.option("--member", "MEMBER", filter.member, "Only those to which this member is a party");
  command.option("--underlying", "TICKER", filter.underlying, "Only this class");
  command.option("--status", "STATUS", filter.status, all_names<ReviewStatus>() + " or unreviewed");
  command.option("--min-score", "N", filter.min_score, "Only those that score at least this, of 100");
  command.option("--label", "LABEL", filter.label, "List a what-if run's alerts instead of the queue");
  command.choice("--sort", arguments.sort, choices_of<AlertOrder>(), "The order of the list");
  arguments.limit.declare(command);
  command.number("--offset", arguments.offset, 0, 1'000'000'000, "Skip this many first");
  arguments.format.declare(command);
  command.examples({"tapewatch alerts --date 2023-03-15 --status unreviewed --min-score 60",
                    "tapewatch alerts --member BD1 --from 2023-03-01 --format csv > bd1.csv"});
  command.run([&arguments] { return print_alerts(arguments); });
}

}  // namespace tapewatch
