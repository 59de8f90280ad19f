#include "db/tape/lane_writer.hpp"

#include <cassert>

namespace tapewatch::tape {

LaneWriter::LaneWriter(TapeDraft& file, Thread thread, std::size_t slice_messages)
    : slice_messages_(slice_messages), callers_writer_(file), workers_writer_(file) {
  assert(slice_messages <= max_slice_messages);
  if (thread == Thread::own)
    worker_.emplace(
        [this](const std::unique_ptr<OpenSlice>& slice) { write_slice(workers_writer_, *slice); });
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
  if (held_ > max_held_messages)
    close_slice(*std::ranges::max_element(lanes_, {}, &OpenSlice::weight), Thread::own);
  OpenSlice& slice = lanes_[lane];
  if (std::max(slice.messages + messages.size(), slice.rows.size() + 1) > slice_messages_ ||
      slice.rows.size() == max_slice_rows)
    close_slice(slice, Thread::own);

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
      if (slice.messages % OpenSlice::page_messages == 0) {
        slice.pages.push_back(take_page());
        held_ += OpenSlice::page_messages;
      }
      slice.message(slice.messages++) = BareQuote(message);
    }
  }
  return {lane, slice.number, static_cast<std::uint32_t>(slice.rows.size() - 1),
          slice.rows.back().first_message};
}

std::unique_ptr<OpenSlice::Page> LaneWriter::take_page() {
  const std::lock_guard lock(spare_mutex_);
  if (spare_pages_.empty()) return std::make_unique<OpenSlice::Page>();
  std::unique_ptr<OpenSlice::Page> page = std::move(spare_pages_.back());
  spare_pages_.pop_back();
  return page;
}

void LaneWriter::close_slice(OpenSlice& slice, Thread thread) {
  if (slice.rows.empty()) return;
  held_ -= slice.weight();
  auto full = std::make_unique<OpenSlice>(std::exchange(slice, {slice.lane, slice.number + 1}));
  worker_&& thread == Thread::own ? worker_->add_alone(std::move(full)) : write_slice(callers_writer_, *full);
}

void LaneWriter::write_slice(SliceWriter& writer, OpenSlice& slice) {
  writer.write(slice);
  const std::lock_guard lock(spare_mutex_);
  std::ranges::move(slice.pages, std::back_inserter(spare_pages_));
}

std::vector<Lane> LaneWriter::finish() {
  // The caller has nothing else to do now, so it takes a share.
  for (OpenSlice& slice : lanes_) close_slice(slice, slice.lane % 2 == 0 ? Thread::own : Thread::callers);
  if (worker_) worker_->drain();
  spare_pages_.clear();
  std::vector<Lane> lanes(keys_.size());
  for (std::size_t lane = 0; lane < lanes.size(); ++lane) lanes[lane].key = keys_[lane];
  for (const SliceWriter* writer : {&workers_writer_, &callers_writer_}) writer->list_in(lanes);
  return lanes;
}

}  // namespace tapewatch::tape
