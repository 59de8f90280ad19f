#include "viewer/pages/timeline_page.hpp"

#include <fmt/core.h>

#include "surveillance/alerts/phrases.hpp"
#include "viewer/pages/parts.hpp"

namespace tapewatch::viewer {
namespace {

Markup timeline_event(const Links& links, const TimelineEntry& entry) {
  if (!entry.alert_id.empty()) return links.alert(entry.alert_id, words(entry.kind));
  if (entry.kind == "auction_start") return join("auction ", links.auction(entry.auction_id, entry.time));
  return words(entry.kind);
}

Markup timeline_table(const Links& links, const std::vector<TimelineEntry>& entries) {
  Table table({{"Time", "tight"},
               {"Event", "tight"},
               {"Basis", "tight"},
               {"What happened, and under which rule"},
               {"Read from", "source"}});
  for (const TimelineEntry& entry : entries) {
    const char* mark = entry.basis == EntryBasis::refuted ? "refuted"
                       : entry.alert_id.empty()           ? ""
                                                          : "flagged";
    table.add_marked(mark, clock_time(entry.time), timeline_event(links, entry), entry.basis, entry.text,
                     source_text(entry.source));
  }
  return table.or_else();
}

Markup timeline_cut_remark(const Timeline& timeline) {
  return timeline.cut_short
             ? remark("Later events are left out here. The command tapewatch timeline lists them all.")
             : Markup();
}

}  // namespace

Article timeline_page(const Database& db, const Links& links, TimelineQuery query) {
  query.limit = 2000;
  const Timeline timeline = read_timeline(db, query);
  std::map<std::int64_t, std::vector<TimelineEntry>> by_run;
  for (const TimelineEntry& entry : timeline.entries) by_run[entry.run_id].push_back(entry);

  const std::string title = fmt::format("{} {}{}{}", capitalised(std::string(name(query.subject))), query.id,
                                        query.member.empty() ? "" : " of ", query.member);
  Markup content = page_heading("Timeline", title);
  for (const StoredRun& run : visible_runs(db, query.scope.label, query.scope.date)) {
    if (!by_run.contains(run.run_id)) continue;
    content += section(
        format_date(run.trading_date),
        join(run_warnings(links, run), timeline_table(links, by_run[run.run_id]), provenance(links, run)));
  }
  if (by_run.empty()) content += remark("Nothing happened to it in this period.");
  return {title, Tag("article")(content, timeline_cut_remark(timeline))};
}

Markup timeline_of_run(const Database& db, const Links& links, std::int64_t run_id, TimelineQuery query) {
  query.limit = 200;
  Timeline timeline = read_timeline(db, query);
  std::erase_if(timeline.entries, [&](const TimelineEntry& entry) { return entry.run_id != run_id; });
  return join(timeline_table(links, timeline.entries), timeline_cut_remark(timeline));
}

}  // namespace tapewatch::viewer
