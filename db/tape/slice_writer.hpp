#pragma once

#include <map>
#include <memory>

#include "db/tape/lane.hpp"
#include "db/tape/quote_block.hpp"

namespace tapewatch::tape {

/// A slice that has yet to be written.
struct OpenSlice {
  static constexpr std::size_t page_messages = 2048;
  using Page = std::array<BareQuote, page_messages>;

  std::uint32_t lane = 0;
  std::uint32_t number = 0;
  std::uint32_t messages = 0;
  std::vector<std::unique_ptr<Page>> pages;
  std::vector<Row> rows;
  Arrivals arrivals;

  std::size_t weight() const { return pages.size() * page_messages + rows.size(); }
  BareQuote& message(std::size_t index) const {
    return (*pages[index / page_messages])[index % page_messages];
  }
};

/// Sorts slices' quotes by root, and writes their chunks. For one thread at a time.
class SliceWriter {
 public:
  explicit SliceWriter(TapeDraft& file) : file_(file) {}

  void write(const OpenSlice& slice);
  /// Adds what it has written to what other writers have. A lane's roots are in no order.
  void list_in(std::vector<Lane>& lanes) const;

 private:
  void tally(const OpenSlice& slice, std::span<const BlockEntry> block);

  TapeDraft& file_;
  /// By lane, and by number or root.
  std::map<std::pair<std::uint32_t, std::uint32_t>, Slice> slices_;
  std::map<std::pair<std::uint32_t, std::uint64_t>, RootTally> tallies_;

  // Kept from one slice to the next.
  std::vector<std::uint32_t> series_of_;
  std::vector<BlockEntry> entries_;
  QuoteBlockWriter blocks_;
  ColumnWriter columns_;
};

}  // namespace tapewatch::tape
