#include "db/tape/lane_writer.hpp"

#include <cassert>

#include "engine/market/series_index.hpp"

namespace tapewatch::tape {

LaneWriter::LaneWriter(TapeDraft& file, Thread thread, std::size_t slice_messages)
    : file_(file), slice_messages_(slice_messages) {
  assert(slice_messages <= max_slice_messages);
  if (thread == Thread::own) worker_.emplace([this](const OpenSlice& slice) { write_slice(slice); });
}

std::uint32_t LaneWriter::add_lane(std::uint64_t key) {
  keys_.push_back(key);
  return lanes_.emplace_back().lane = static_cast<std::uint32_t>(keys_.size() - 1);
}

std::optional<std::uint32_t> LaneWriter::find_copy(const OpenSlice& slice, Timestamp time,
                                                   std::uint32_t sequence,
                                                   std::span<const OptionQuote> messages) {
  // The other stream is seldom more than a few packets behind.
  constexpr std::size_t nearby = 256;

  unsigned older = 0;
  for (std::size_t at = slice.rows.size(); at-- > 0 && slice.rows.size() - at <= nearby;) {
    const Row& row = slice.rows[at];
    // The rows between it and its copy are newer, or are those of the stream that lags.
    older = row.time < time ? older + 1 : 0;
    if (older > 3) break;
    if (row.time != time || row.messages != messages.size() || slice.arrivals.by_row[at].sequence != sequence)
      continue;
    std::size_t index = row.first_message;
    if (std::ranges::all_of(
            messages, [&](const OptionQuote& each) { return BareQuote(each) == slice.message(index++); }))
      return row.first_message;
  }
  return std::nullopt;
}

RowPlace LaneWriter::add(std::uint32_t lane, std::uint64_t record, Timestamp time,
                         std::span<const OptionQuote> messages, const Arrival* arrival,
                         std::string_view other_messages) {
  assert(!messages.empty() && messages.size() <= max_row_messages);
  if (held_ > max_held_messages) close_slice(*std::ranges::max_element(lanes_, {}, &OpenSlice::weight));
  OpenSlice& slice = lanes_[lane];
  if (std::max(slice.messages + messages.size(), slice.rows.size() + 1) > slice_messages_ ||
      slice.rows.size() == max_slice_rows)
    close_slice(slice);

  std::optional<std::uint32_t> copy;
  if (arrival != nullptr) {
    copy = find_copy(slice, time, arrival->sequence, messages);
    slice.arrivals.by_row.emplace_back(*arrival).other_bytes =
        static_cast<std::uint32_t>(other_messages.size());
    if (!other_messages.empty()) slice.arrivals.other_messages.append(other_messages);
  }
  slice.rows.push_back(
      {record, time, copy.value_or(slice.messages), static_cast<std::uint32_t>(messages.size())});
  ++held_;
  if (!copy) {
    for (const OptionQuote& message : messages) {
      if (slice.messages % page_messages == 0) {
        slice.pages.push_back(std::make_unique<Page>());
        held_ += page_messages;
      }
      slice.message(slice.messages++) = BareQuote(message);
    }
  }
  return {lane, slice.number, static_cast<std::uint32_t>(slice.rows.size() - 1),
          slice.rows.back().first_message};
}

void LaneWriter::close_slice(OpenSlice& slice) {
  if (slice.rows.empty()) return;
  held_ -= slice.weight();
  OpenSlice full = std::exchange(slice, {slice.lane, slice.number + 1});
  worker_ ? worker_->add_alone(std::move(full)) : write_slice(full);
}

void LaneWriter::write_slice(const OpenSlice& slice) {
  // Number the series as they come, and count their quotes. Number 0 is for the other messages.
  SeriesIndex numbers;
  std::vector<std::pair<OptionSymbol, std::uint32_t>> seen{{}};
  std::vector<std::uint32_t> counts{0};
  series_of_.resize(slice.messages);
  for (std::size_t index = 0; index < slice.messages; ++index) {
    const OptionSymbol symbol = slice.message(index).symbol();
    const SeriesId* known = numbers.find(symbol, SeriesIndex::hash(symbol));
    std::uint32_t number = known != nullptr ? static_cast<std::uint32_t>(*known) : 0;
    if (known == nullptr && symbol != OptionSymbol{}) [[unlikely]] {
      number = static_cast<std::uint32_t>(seen.size());
      numbers.insert(symbol, SeriesId{number});
      seen.emplace_back(symbol, number);
      counts.push_back(0);
    }
    ++counts[series_of_[index] = number];
  }

  // Give each root a stretch of the entries, and each series its number in that root's block.
  struct Root {
    std::vector<OptionSymbol> series;
    std::uint32_t start = 0;
    std::uint32_t end = 0;
  };
  std::ranges::sort(seen);
  std::vector<Root> roots;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> homes(seen.size());
  std::uint32_t total = 0;
  for (const auto& [symbol, number] : seen) {
    if (roots.empty() || roots.back().series.front().root_bits() != symbol.root_bits())
      roots.push_back({{}, total, total});
    homes[number] = {static_cast<std::uint32_t>(roots.size() - 1),
                     static_cast<std::uint32_t>(roots.back().series.size())};
    roots.back().series.push_back(symbol);
    total += counts[number];
  }
  entries_.resize(total);
  for (std::uint32_t index = 0; index < slice.messages; ++index) {
    const auto [root, series] = homes[series_of_[index]];
    entries_[roots[root].end++] = {&slice.message(index), index, series};
  }

  std::vector<DirectoryEntry> directory;
  for (const Root& root : roots) {
    const std::uint64_t root_bits = root.series.front().root_bits();
    if (root_bits == 0) continue;
    const auto block = std::span(entries_).subspan(root.start, root.end - root.start);
    columns_.clear();
    blocks_.write(root.series, block, columns_);
    directory.push_back({root_bits, file_.add(columns_.sections())});
    tally(slice, block);
  }
  Slice& written = slices_[slice.lane].emplace_back();
  written.rows = write_rows(file_, slice.rows);
  if (!slice.arrivals.by_row.empty()) written.arrivals = write_arrivals(file_, slice.rows, slice.arrivals);
  written.directory = write_directory(file_, directory);
}

void LaneWriter::tally(const OpenSlice& slice, std::span<const BlockEntry> block) {
  const std::uint64_t root_bits = block.front().quote->symbol().root_bits();
  RootTally& tally = tallies_[{slice.lane, root_bits}];
  if (tally.quotes == 0) {
    const auto holds_first = [&](const Row& row) {
      return row.first_message + row.messages > block.front().message;
    };
    tally = {root_bits, 0, std::ranges::find_if(slice.rows, holds_first)->record};
  }
  tally.quotes += block.size();
  std::array<bool, 256> quoted = blocks_.venues();
  for (const char venue : tally.venues) quoted[static_cast<unsigned char>(venue)] = false;
  for (std::size_t code = 0; code < quoted.size(); ++code) {
    if (quoted[code]) tally.venues += static_cast<char>(code);
  }
}

std::vector<Lane> LaneWriter::finish() {
  for (OpenSlice& slice : lanes_) close_slice(slice);
  if (worker_) worker_->drain();
  std::vector<Lane> lanes(keys_.size());
  for (std::uint32_t lane = 0; lane < lanes.size(); ++lane)
    lanes[lane] = {keys_[lane], {}, std::move(slices_[lane])};
  for (auto& [key, tally] : tallies_) lanes[key.first].roots.push_back(std::move(tally));
  return lanes;
}

}  // namespace tapewatch::tape
