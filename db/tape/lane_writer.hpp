#pragma once

#include <deque>
#include <memory>

#include "db/tape/slice_writer.hpp"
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
  /// The first message of a recent row that has the very same ones.
  static std::optional<std::uint32_t> find_copy(const OpenSlice& slice, Timestamp time,
                                                std::uint32_t sequence,
                                                std::span<const OptionQuote> messages);
  void close_slice(OpenSlice& slice, Thread thread);
  std::unique_ptr<OpenSlice::Page> take_page();
  void write_slice(SliceWriter& writer, OpenSlice& slice);

  std::size_t slice_messages_;
  std::vector<std::uint64_t> keys_;
  std::deque<OpenSlice> lanes_;
  std::size_t held_ = 0;

  /// Fresh memory costs more than filling it does, so pages go round.
  std::mutex spare_mutex_;
  std::vector<std::unique_ptr<OpenSlice::Page>> spare_pages_;

  SliceWriter callers_writer_;
  SliceWriter workers_writer_;
  std::optional<BatchWorker<std::unique_ptr<OpenSlice>>> worker_;
};

}  // namespace tapewatch::tape
