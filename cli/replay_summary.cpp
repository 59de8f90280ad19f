#include "cli/replay_summary.hpp"

#include <map>
#include <ostream>

#include <fmt/core.h>

#include "cli/input_options.hpp"
#include "db/output/print_phrases.hpp"
#include "model/text.hpp"
#include "model/version.hpp"

namespace tapewatch {
namespace {

void append_item(std::string& list, const std::string& item) {
  list.append(list.empty() ? "" : ", ").append(item);
}

std::string inputs_read(const Accounts& accounts) {
  std::uint64_t bytes = 0;
  std::uint64_t records = 0;
  std::uint64_t damaged = 0;
  for (const InputId id : accounts.run_inputs) {
    bytes += accounts.inputs[id].bytes;
    records += accounts.inputs[id].records;
    damaged += accounts.inputs[id].damaged ? 1 : 0;
  }
  return fmt::format("{}, {}, {}{}", counted(accounts.run_inputs.size(), "input"), format_bytes(bytes),
                     counted(records, "record"),
                     damaged == 0 ? "" : "; " + counted(damaged, "input") + " DAMAGED");
}

std::string messages_read(const Accounts& accounts) {
  std::map<Feed, std::uint64_t> by_feed;
  std::uint64_t duplicates = 0;
  for (const ChannelAccount& channel : accounts.channels) {
    by_feed[channel.feed] += channel.counts.messages;
    duplicates += channel.counts.duplicates;
  }
  std::string list;
  for (const auto& [feed, messages] : by_feed)
    append_item(list, fmt::format("{} {}", name(feed), with_commas(messages)));
  return duplicates == 0 ? list : list + "; " + counted(duplicates, "duplicate") + " dropped";
}

std::string gaps_found(const Accounts& accounts) {
  if (accounts.gaps.empty()) return "none";
  std::uint64_t missing = 0;
  for (const ChannelAccount& channel : accounts.channels) missing += channel.counts.missing;
  return with_commas(accounts.gaps.size()) +
         (missing == 0 ? "" : ", with " + counted(missing, "message") + " missing");
}

std::string skips_made(const Accounts& accounts) {
  std::string list;
  for (const SkipAccount& skip : accounts.skipped) {
    append_item(list, fmt::format("{} ({})", skip.reason, counted(skip.count, name(skip.unit))));
  }
  return list;
}

std::string alerts_raised(const PublishedRun& run) {
  std::string list;
  std::uint64_t total = 0;
  for (const auto& [detector, count] : run.alerts_by_detector) {
    append_item(list, fmt::format("{} {}", detector, with_commas(static_cast<std::uint64_t>(count))));
    total += static_cast<std::uint64_t>(count);
  }
  return total == 0 ? "none" : with_commas(total) + ": " + list;
}

std::string where_stored(const PublishedRun& run, const ReplayOptions& options) {
  std::string text = fmt::format("{}stored as run {} in {}", run.already_stored ? "already " : "", run.run_id,
                                 options.database);
  if (options.label != main_label) text += ", label " + options.label;
  if (!options.shard.is_whole_day())
    text += fmt::format(", shard {}/{}", options.shard.index, options.shard.count);
  if (run.runs_superseded > 0)
    text += ", superseding " + counted(static_cast<std::uint64_t>(run.runs_superseded), "run");
  if (run.version != version())
    text += fmt::format(", by tapewatch {}; --replace judges it anew", run.version);
  if (run.still_superseded) text += ", since superseded; --replace brings it back";
  return text;
}

}  // namespace

void print_replay_summary(std::ostream& out, const ReplayedDay& day, const ReplayOptions& options) {
  const PublishedRun& run = day.run;
  const auto line = [&](std::string_view heading, const std::string& text) {
    if (!text.empty()) out << fmt::format("  {:<11}{}\n", heading, printable(text));
  };
  const auto count = [](std::int64_t number, std::string_view noun) {
    return counted(static_cast<std::uint64_t>(number), noun);
  };

  out << format_date(run.trading_date) << ": " << printable(where_stored(run, options)) << '\n';
  line("Read", inputs_read(day.accounts));
  line("Messages", messages_read(day.accounts));
  line("Gaps", gaps_found(day.accounts));
  line("Skipped", skips_made(day.accounts));
  line("Replayed",
       fmt::format("{}, {}, {}; {} from the record{}", count(run.orders, "order"), count(run.fills, "fill"),
                   count(run.auctions, "auction"), count(run.differences, "difference"),
                   run.raced_differences > 0
                       ? fmt::format(", of which clock order can explain {}",
                                     with_commas(static_cast<std::uint64_t>(run.raced_differences)))
                       : ""));
  if (options.label != main_label) {
    line("What-if", run.adopts_record
                        ? "its rules are main's, so it adopts the record as main does"
                        : "its rules are not main's, so its orders' rows are the model's alone");
  }
  line("Prints", prints_phrase(run));
  line("Alerts", alerts_raised(run));
  for (const UnservedDetector& unserved : run.unserved) {
    line(&unserved == &run.unserved.front() ? "Not served" : "", unserved.detector + ": " + unserved.reason);
  }
  if (run.orders > 0 && !day.has_affiliates)
    line("Affiliates",
         "none given, so members that act together are not seen as one; --set affiliates=FILE names them");
  if (run.runs_beside > 0) {
    line("Beside",
         count(run.runs_beside, "earlier run") + " of this date and label, which --replace would supersede");
  }
}

}  // namespace tapewatch
