#include "db/tape/slice_writer.hpp"

#include "engine/market/series_index.hpp"

namespace tapewatch::tape {

void SliceWriter::write(const OpenSlice& slice) {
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
  Slice& written = slices_[{slice.lane, slice.number}];
  written.rows = write_rows(file_, slice.rows);
  if (!slice.arrivals.by_row.empty()) written.arrivals = write_arrivals(file_, slice.rows, slice.arrivals);
  written.directory = write_directory(file_, directory);
}

void SliceWriter::tally(const OpenSlice& slice, std::span<const BlockEntry> block) {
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

void SliceWriter::list_in(std::vector<Lane>& lanes) const {
  for (const auto& [key, slice] : slices_) {
    std::vector<Slice>& slices = lanes[key.first].slices;
    slices.resize(std::max<std::size_t>(slices.size(), key.second + 1));
    slices[key.second] = slice;
  }
  for (const auto& [key, tally] : tallies_) {
    std::vector<RootTally>& roots = lanes[key.first].roots;
    const auto listed = std::ranges::find(roots, tally.root_bits, &RootTally::root_bits);
    if (listed == roots.end()) {
      roots.push_back(tally);
      continue;
    }
    listed->quotes += tally.quotes;
    listed->first_record = std::min(listed->first_record, tally.first_record);
    for (const char venue : tally.venues)
      listed->venues.append(listed->venues.find(venue) == std::string::npos ? 1 : 0, venue);
  }
}

}  // namespace tapewatch::tape
