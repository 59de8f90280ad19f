#include "viewer/pages/day_page.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "db/output/print_phrases.hpp"
#include "db/read/not_found.hpp"
#include "db/read/run_detail.hpp"
#include "model/text.hpp"
#include "viewer/pages/parts.hpp"

namespace tapewatch::viewer {
namespace {

/// What a reader must know before taking the absence of an alert for innocence.
Markup coverage_of_run(const Database& db, const Links& links, const StoredRun& run) {
  const RunDetail detail = run_detail(db, run.run_id, {0, 0});
  const auto damaged =
      static_cast<std::uint64_t>(std::ranges::count(detail.inputs, true, &InputAccount::damaged));
  std::string read =
      fmt::format(", tapewatch read {} ({} damaged) and found {} in the feeds.",
                  counted(detail.inputs.size(), "input"), damaged == 0 ? "none" : with_commas(damaged),
                  counted(static_cast<std::uint64_t>(detail.gap_count), "gap"));
  // Having none is not agreement: the inputs may hold no record.
  if (const auto differences = static_cast<std::uint64_t>(detail.totals.differences); differences > 0) {
    read +=
        fmt::format(" The model differs from the exchange's record in {}{}.", counted(differences, "place"),
                    detail.totals.raced_differences > 0
                        ? ", of which clock order can explain " + number(detail.totals.raced_differences)
                        : "");
  }
  read += fmt::format(" Prints: {}.", prints_phrase(detail.totals));
  Markup text = Tag("p")("In ", links.run(run.run_id), read);
  Markup unserved;
  for (const UnservedDetector& each : detail.totals.unserved) {
    unserved += join(unserved.empty() ? "" : "; ", detector_title(each.detector), " ", each.reason);
  }
  if (!unserved.empty()) text += warning(join("Not looked for: ", unserved, "."));
  return join(text, crossed_books_warning(detail.totals), run_warnings(links, run));
}

Markup day_figures(const Day& day) {
  Markup figures = join(figure(day.counts.total, "alerts"), figure(day.counts.unreviewed, "unreviewed"));
  for (const auto& [status, count] : day.counts.by_status) {
    if (status != ReviewStatus::open) figures += figure(count, words(name(status)));
  }
  return Tag("div", "figures")(figures, figure(day.auction_count, "auctions"));
}

Markup day_counts(const Links& links, const AlertCounts& counts) {
  constexpr std::size_t most_rows = 10;
  const auto member = [&](const std::string& each) {
    return each.empty() ? "No member named" : links.member(each);
  };
  return Tag("div", "halves")(
      section("By detector", count_table("Detector", counts.by_detector, most_rows, detector_title)),
      section("By member", count_table("Member", counts.by_member, most_rows, member)));
}

Markup day_auctions(const Links& links, const Day& day) {
  const std::int64_t listed = std::ssize(day.auctions);
  if (listed == day.auction_count)
    return auction_table(links, day.auctions).or_else("The inputs show no auction that day.");
  if (listed == 0) return remark(fmt::format("The day has only {} auctions.", number(day.auction_count)));
  return join(remark(fmt::format("Only auctions {}–{} of {} are listed.", number(day.auctions_skipped + 1),
                                 number(day.auctions_skipped + listed), number(day.auction_count))),
              auction_table(links, day.auctions).or_else());
}

}  // namespace

Day read_day(const Database& db, const std::string& label, Date date, std::int64_t most_alerts,
             Page auctions) {
  check_label(db, label);
  Day day{.date = date, .runs = visible_runs(db, label, date), .auctions_skipped = auctions.offset};
  if (day.runs.empty())
    throw NotFound(fmt::format("{} holds no run{}", db.name(), RunScope{label, date}.phrase()));
  const AlertFilter filter{.label = label, .first_date = date, .last_date = date};
  day.counts = count_alerts(db, filter);
  day.alerts = list_alerts(db, filter, AlertOrder::score, {0, most_alerts});
  day.auctions = auctions_of_runs(db, day.runs, auctions);
  day.auction_count = count_auctions(db, day.runs);
  return day;
}

Article day_page(const Database& db, const Links& links, const Day& day) {
  Markup coverage;
  for (const StoredRun& run : day.runs) coverage += coverage_of_run(db, links, run);
  const Markup alerts = join(listed_remark(std::ssize(day.alerts), day.counts.total, "alerts"),
                             alert_table(links, day.alerts).or_else("The day raised no alerts."));
  return {format_date(day.date),
          Tag("article")(page_heading("Trading day", format_date(day.date)), day_figures(day), coverage,
                         day_counts(links, day.counts), section("Alerts, highest score first", alerts),
                         section("Auctions", day_auctions(links, day)))};
}

Article days_page(const Database& db) {
  std::vector<StoredRun> runs = all_runs(db);
  std::ranges::sort(runs, std::greater(),
                    [](const StoredRun& run) { return std::pair(run.trading_date, run.run_id); });
  Table table({{"Date", "tight open"},
               {"Run", "tight"},
               {"Venue"},
               {"Label"},
               {"Covers"},
               {"Version"},
               {"Stored", "tight"},
               {"Standing"}});
  for (const StoredRun& run : runs) {
    const Links links(run.label);
    std::string covers = run.underlyings.empty() ? "all classes" : run.underlyings;
    if (!run.shard.is_whole_day())
      covers = fmt::format("shard {}/{} of {}", run.shard.index, run.shard.count, covers);
    table.add_marked(run.superseded_by ? "minor" : "", links.day(run.trading_date), links.run(run.run_id),
                     to_string(run.venue), run.label, covers, run.version, to_the_second(run.stored),
                     run.superseded_by ? join("superseded by ", links.run(*run.superseded_by)) : "current");
  }
  return {"Days and runs",
          Tag("article")(Tag("h1")("Days and runs"), table.or_else("No day has been replayed yet."))};
}

}  // namespace tapewatch::viewer
