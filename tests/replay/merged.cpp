#include "tests/replay/merged.hpp"

#include <algorithm>

#include <absl/strings/escaping.h>
#include <fmt/core.h>

#include "replay/tape/indexer.hpp"
#include "replay/tape/quote_restorer.hpp"
#include "replay/tape/splicer.hpp"

namespace tapewatch::test {

std::vector<Quantity> Merged::quotes() const {
  std::vector<Quantity> sizes;
  for (const Quote& quote : bodies<Quote>()) sizes.push_back(quote.sides.bid.value_or(Level{}).size);
  return sizes;
}

std::string Merged::counts() const {
  ChannelCounts total;
  for (const ChannelAccount& channel : accounts.channels) {
    total.messages += channel.counts.messages;
    total.duplicates += channel.counts.duplicates;
    total.missing += channel.counts.missing;
    total.malformed += channel.counts.malformed;
  }
  return fmt::format("{} {} {} {}", total.messages, total.duplicates, total.missing, total.malformed);
}

std::uint64_t Merged::skipped(std::string_view reason) const {
  std::uint64_t count = 0;
  for (const SkipAccount& skip : accounts.skipped) count += skip.reason == reason ? skip.count : 0;
  return count;
}

bool Merged::damaged() const {
  return std::any_of(accounts.inputs.begin(), accounts.inputs.end(),
                     [](const auto& input) { return input.damaged; });
}

namespace {

template <typename Merge>
Merged collect(Merge merge) {
  struct Collector : FeedSink {
    void on_event(Event&& event) override { merged.events.push_back(std::move(event)); }
    Merged merged;
  } collector;
  Merged& merged = collector.merged;
  Ledger ledger([&](const std::string& warning) { merged.warnings += warning + '\n'; });
  merge(ledger, collector);
  merged.accounts = ledger.accounts();
  return std::move(merged);
}

std::vector<std::string> all_that_shows(const Merged& merged) {
  std::vector<std::string> lines;
  for (const Event& event : merged.events) {
    tape::EventBlockWriter bytes;
    bytes.add(0, {}, event);
    lines.push_back(absl::BytesToHexString(bytes.content()));
  }
  tape::SpliceContents accounts;
  accounts.days.push_back({.accounts = merged.accounts});
  lines.push_back(absl::CHexEscape(pack_contents(accounts)));
  return lines;
}

/// Slices are as small as they can be, so that every test crosses their ends.
void check_tape_agrees(const Merged& direct, const std::vector<std::string>& paths,
                       const Settings& settings) {
  const TempFolder folder;
  tape::Parts parts;
  for (const IndexedInput& input :
       index_files(list_inputs(paths), TapeFolder(folder.path()), {}, settings.input, Ledger(), 3))
    parts.push_back(input.part);
  CHECK(all_that_shows(direct) == all_that_shows(collect([&](Ledger& ledger, FeedSink& sink) {
          QuoteRestorer restorer(parts, ledger, sink);
          merge_inputs(merge_of(parts, {}), settings, ledger, restorer);
        })));
}

}  // namespace

Merged merge_paths(const std::vector<std::string>& paths, const Settings& settings, unsigned threads) {
  Merged merged = collect([&](Ledger& ledger, FeedSink& sink) {
    merge_inputs({.inputs = paths, .threads = threads}, settings, ledger, sink);
  });
  if (std::ranges::all_of(
          paths, [](const std::string& path) { return path != "-" && !std::filesystem::is_fifo(path); }))
    check_tape_agrees(merged, paths, settings);
  for (const InputAccount& input : merged.accounts.inputs) {
    CAPTURE(input.path, input.used, input.duplicates, input.skipped);
    CHECK(input.records == input.used + input.duplicates + input.skipped);
  }
  return merged;
}

Merged merge_files(const std::vector<std::string>& contents, const Settings& settings) {
  const TempFolder folder;
  std::vector<std::string> paths;
  paths.reserve(contents.size());
  for (const std::string& content : contents)
    paths.push_back(folder.write(std::to_string(paths.size()), content));
  return merge_paths(paths, settings);
}

Merged merge_frames(const std::vector<CapturedFrame>& frames, const Settings& settings) {
  return merge_files({pcap_file(frames)}, settings);
}

CapturedFrame sent(const std::string& to, std::int64_t captured_ms, const std::string& payload) {
  return {captured_ms, ethernet(udp_in_ip(to, payload))};
}

CapturedFrame sent(const std::string& to, const OpraBlock& block) {
  return sent(to, block.ms, block.bytes());
}

}  // namespace tapewatch::test
