#pragma once

#include <deque>
#include <map>
#include <memory>

#include "db/tape/lane.hpp"
#include "db/tape/quote_block.hpp"
#include "model/batch_worker.hpp"
#include "model/kept_quotes.hpp"

namespace tapewatch::tape {

/// Gathers rows in their lanes, and writes a lane's slice when it is full, or is the fullest once all hold
/// too much. Appending to a lane is cheap because a packet's quotes go together. They are sorted by root only
/// when a slice is written, and a slice fits the processor's cache.
class LaneWriter {
 public:
  /// 256 MiB.
  static constexpr std::size_t max_held_messages = std::size_t{1} << 23;

  enum class Thread : std::uint8_t { callers, own };

  LaneWriter(TapeDraft& file, Thread thread, std::size_t slice_messages = max_slice_messages);

  std::uint32_t add_lane(std::uint64_t key);
  /// Of the slice that the lane is filling.
  std::size_t rows_held(std::uint32_t lane) const { return lanes_[lane].rows.size(); }

  /// `messages` are as opra::take_out_quotes() gives them. Either every row has an arrival, or none has.
  RowPlace add(std::uint32_t lane, std::uint64_t record, Timestamp time,
               std::span<const OptionQuote> messages, const Arrival* arrival = nullptr,
               std::string_view other_messages = {});

  std::vector<Lane> finish();

 private:
  static constexpr std::size_t page_messages = 2048;
  using Page = std::array<BareQuote, page_messages>;

  struct OpenSlice {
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

  /// The first message of a recent row that has the very same ones.
  static std::optional<std::uint32_t> find_copy(const OpenSlice& slice, Timestamp time,
                                                std::uint32_t sequence,
                                                std::span<const OptionQuote> messages);
  void close_slice(OpenSlice& slice);
  void write_slice(const OpenSlice& slice);
  void tally(const OpenSlice& slice, std::span<const BlockEntry> block);

  TapeDraft& file_;
  std::size_t slice_messages_;
  std::vector<std::uint64_t> keys_;
  std::deque<OpenSlice> lanes_;
  std::size_t held_ = 0;

  // For the thread that writes.
  std::map<std::uint32_t, std::vector<Slice>> slices_;
  std::map<std::pair<std::uint32_t, std::uint64_t>, RootTally> tallies_;

  std::vector<std::uint32_t> series_of_;
  std::vector<BlockEntry> entries_;
  QuoteBlockWriter blocks_;
  ColumnWriter columns_;

  std::optional<BatchWorker<OpenSlice>> worker_;
};

}  // namespace tapewatch::tape
