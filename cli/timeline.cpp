#include "db/timeline/timeline.hpp"

#include <algorithm>
#include <iostream>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/result_options.hpp"
#include "db/read/alert_filter.hpp"
#include "model/error.hpp"

namespace tapewatch {
namespace {

struct TimelineArguments {
  DatabaseOption db;
  FormatOption format;
  std::optional<std::string> order;
  std::optional<std::string> auction;
  std::optional<std::string> instrument;
  std::string member;
  std::string date;
  std::string from;
  std::string to;
  std::string label{main_label};
  LimitOption limit{500};
};

TimelineQuery timeline_query(const TimelineArguments& arguments) {
  const auto& [order, auction, instrument] =
      std::tie(arguments.order, arguments.auction, arguments.instrument);
  if (std::ranges::count(std::array{order, auction, instrument}, std::optional<std::string>()) != 2) {
    throw UsageError("give exactly one of --order, --auction and --instrument");
  }
  if (!order && !arguments.member.empty()) throw UsageError("--member goes only with --order");
  TimelineQuery query{.scope = {arguments.label, parse_date_filter("date", arguments.date)},
                      .subject = order     ? TimelineSubject::order
                                 : auction ? TimelineSubject::auction
                                           : TimelineSubject::instrument,
                      .id = order     ? *order
                            : auction ? *auction
                                      : *instrument,
                      .member = arguments.member,
                      .since = parse_time_filter("from", arguments.from),
                      .until = parse_time_filter("to", arguments.to),
                      .limit = arguments.limit.value(arguments.format.value())};
  if (query.since && query.until && query.since > query.until) throw UsageError("--from is later than --to");
  return query;
}

/// Two runs of one date tell the same story twice, so a reader must be able to tell them apart.
bool mixes_runs_of_a_date(const std::vector<TimelineEntry>& entries) {
  return std::ranges::adjacent_find(entries, [](const TimelineEntry& a, const TimelineEntry& b) {
           return a.run_id != b.run_id && eastern_date(a.time) == eastern_date(b.time);
         }) != entries.end();
}

ExitStatus print_timeline(const TimelineArguments& arguments) {
  const TimelineQuery query = timeline_query(arguments);
  const Timeline timeline = read_timeline(arguments.db.open(), query);

  constexpr Column::Shown extra = Column::Shown::in_exports;
  Listing listing(std::cout, arguments.format.value(),
                  {{"time_et"},
                   {"time_ns", extra},
                   {"run_id", mixes_runs_of_a_date(timeline.entries) ? Column::Shown::always : extra},
                   {"kind", extra},
                   {"member", extra},
                   {"order_id", extra},
                   {"auction_id", extra},
                   {"alert_id", extra},
                   {"basis", Column::Shown::in_tables},
                   {"text"},
                   {"rule", extra},
                   {"path", extra},
                   {"record", extra},
                   {"basis", extra}});
  for (const TimelineEntry& entry : timeline.entries) {
    listing.add({entry.time, epoch_ns(entry.time), entry.run_id, entry.kind, entry.member, entry.order_id,
                 entry.auction_id, entry.alert_id, entry.basis, entry.text, entry.rule, entry.source.path,
                 entry.source.path.empty() ? Cell() : entry.source.record, entry.basis});
  }
  listing.finish();
  if (timeline.entries.empty()) tell_user("Nothing happened in that period.");
  if (timeline.cut_short) {
    tell_user(fmt::format(
        "The first {} shown, and there are more: narrow it with --from, or list all with --limit 0.",
        listing.size()));
  }
  return ExitStatus::done;
}

}  // namespace

void declare_timeline(Command& command) {
  auto& arguments = command.arguments<TimelineArguments>();
  command.option("--order", "ID", arguments.order, "An order, with its replacements and auctions");
  command.option("--member", "MEMBER", arguments.member, "Whose order, if several members used the id");
  command.option("--auction", "ID", arguments.auction, "An auction, with its ladder and orders");
  command.option("--instrument", "INSTRUMENT", arguments.instrument,
                 "A series, or a strategy in any spelling");
  command.option("--date", "DATE", arguments.date, "Only this trading date");
  command.option("--from", "TIME", arguments.from, "From this time on");
  command.option("--to", "TIME", arguments.to, "Up to and including this time");
  command.option("--label", "LABEL", arguments.label, "Which runs to read");
  arguments.db.declare(command);
  arguments.limit.declare(command);
  arguments.format.declare(command);
  command.examples({"tapewatch timeline --order C1 --member BD2",
                    "tapewatch timeline --instrument XYZ230421C00050000 --from 2023-03-15T15:59:58"});
  command.run([&arguments] { return print_timeline(arguments); });
}

}  // namespace tapewatch
