#include "viewer/pages/run_page.hpp"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "db/output/print_phrases.hpp"
#include "db/read/run_detail.hpp"
#include "model/text.hpp"
#include "model/version.hpp"
#include "viewer/pages/parts.hpp"

namespace tapewatch::viewer {
namespace {

Markup run_facts(const Links& links, const StoredRun& run) {
  Facts facts;
  facts.add("Trading date", links.day(run.trading_date))
      .add("Home venue", to_string(run.venue))
      .add("Label", run.label)
      .add("Version", "tapewatch " + version_title(run.version, run.source_commit))
      .add("Stored", to_the_second(run.stored))
      .add("Digest of the inputs", Tag("code")(run.inputs_digest));
  if (run.merged_shards > 0) facts.add("Shards merged", run.merged_shards);
  return facts.list();
}

Markup input_table(const RunDetail& detail) {
  Table table({{"File and SHA-256"},
               {"Format"},
               {"Bytes", "number"},
               {"Records", "number"},
               {"Used", "number"},
               {"Duplicates", "number"},
               {"Skipped", "number"}});
  for (const InputAccount& input : detail.inputs) {
    const Markup damage = input.damaged ? join(" ", badge("doubt", "damaged")) : Markup();
    table.add(join(Tag("div")(input.path, damage), Tag("code")(input.sha256)), input.format, input.bytes,
              input.records, input.used, input.duplicates, input.skipped);
  }
  return table.or_else("The run lists no inputs.");
}

Markup channel_table(const RunDetail& detail) {
  Table table({{"Feed"},
               {"Channel"},
               {"Messages", "number"},
               {"Duplicates", "number"},
               {"Missing", "number"},
               {"Malformed", "number"},
               {"Bad checksums", "number"}});
  for (const auto& [id, feed, channel, counts] : detail.channels) {
    table.add_marked(counts.missing > 0 || counts.malformed > 0 ? "flagged" : "", feed, channel,
                     counts.messages, counts.duplicates, counts.missing, counts.malformed,
                     counts.bad_checksums);
  }
  return table.or_else();
}

Markup gap_table(const RunDetail& detail) {
  Table table({{"Feed"},
               {"Channel"},
               {"Last heard", "tight"},
               {"Resumed", "tight"},
               {"First missing", "number"},
               {"Missing", "number"}});
  for (const GapAccount& gap : detail.gaps) {
    const bool in_bytes = gap.feed == Feed::fix || gap.feed == Feed::mei;
    table.add(gap.feed, gap.channel, time_on(detail.run.trading_date, gap.since),
              time_on(detail.run.trading_date, gap.time), std::to_string(gap.first_sequence),
              counted(gap.count, in_bytes ? "byte" : "message"));
  }
  return join(table.or_else("No gap was found in any feed."),
              listed_remark(std::ssize(detail.gaps), detail.gap_count, "gaps"));
}

Markup skip_table(const RunDetail& detail) {
  Table table({{"Reason"}, {"Skipped", "number"}, {"The first", "source"}});
  for (const StoredSkip& skip : detail.skipped)
    table.add(Tag("code")(skip.reason), counted(skip.count, name(skip.unit)), source_text(skip.first));
  return table.or_else("Nothing was skipped.");
}

Markup unlinked_table(const RunDetail& detail) {
  Table table({{"Reason"}, {"Messages", "number"}});
  for (const auto& [reason, count] : detail.unlinked) table.add(Tag("code")(reason), count);
  return table.or_else();
}

Markup unserved_table(const RunDetail& detail) {
  Table table({{"Detector"}, {"Why it could not run"}});
  for (const UnservedDetector& each : detail.totals.unserved)
    table.add(detector_title(each.detector), each.reason);
  return table.or_else("The inputs served every detector.");
}

Markup settings_list(const RunDetail& detail) {
  Markup settings;
  for (const auto& [key, value] : detail.settings) {
    // The spaces let a long list wrap between its items.
    settings +=
        Facts().add(key, value.empty() ? "none" : absl::StrReplaceAll(value, {{R"(",")", R"(", ")"}})).list();
  }
  return join(remark("To reproduce this run, replay files that have the digests above, with this version and "
                     "these settings."),
              Tag("div", "settings")(settings));
}

}  // namespace

Article run_page(const Database& db, const Links& links, std::int64_t run_id) {
  constexpr std::int64_t most_gaps = 500;
  const RunDetail detail = run_detail(db, run_id, {0, most_gaps});
  const PublishedRun& totals = detail.totals;
  std::int64_t alerts = 0;
  for (const auto& [detector, count] : totals.alerts_by_detector) alerts += count;

  const std::string title = fmt::format("Run {}", run_id);
  return {title, Tag("article").set("id", run_anchor(run_id))(
                     page_heading("Inputs and settings", title), run_warnings(links, detail.run),
                     Tag("div", "figures")(figure(totals.orders, "orders"), figure(totals.fills, "fills"),
                                           figure(totals.auctions, "auctions"),
                                           figure(totals.differences, "differences"),
                                           figure(alerts, "alerts"), figure(detail.gap_count, "gaps")),
                     run_facts(links, detail.run), section("Inputs", input_table(detail)),
                     section("Prints", join(Tag("p")("Prints: ", prints_phrase(totals), "."),
                                            crossed_books_warning(totals))),
                     section("Detectors not served", unserved_table(detail)),
                     section("Gaps", gap_table(detail)), section("Skipped", skip_table(detail)),
                     section("Messages that fitted no order or auction", unlinked_table(detail)),
                     section("Feeds", channel_table(detail)), section("Settings", settings_list(detail)))};
}

}  // namespace tapewatch::viewer
