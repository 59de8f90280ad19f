#include "decoders/text/record_sorter.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <functional>
#include <utility>

namespace tapewatch::text {
namespace {

constexpr std::size_t smallest_transfer = 4096;
constexpr std::size_t largest_transfer = 1 << 20;

}  // namespace

void RecordSorter::add(const Record& record) {
  assert(!reading_);
  // Growing step by step would touch twice the memory.
  if (bytes_.size() > largest_transfer) bytes_.reserve(memory_bytes_);
  headers_.push_back({record.time, record.source.record, static_cast<std::uint32_t>(bytes_.size()),
                      static_cast<std::uint32_t>(record.bytes.size()), record.sequence, record.source.input});
  bytes_ += record.bytes;
  if (bytes_.size() + headers_.size() * sizeof(Header) >= memory_bytes_) spill();
}

void RecordSorter::sort_memory() {
  const auto before = [](const Header& a, const Header& b) { return a.before(b); };
  if (!std::is_sorted(headers_.begin(), headers_.end(), before)) {
    std::stable_sort(headers_.begin(), headers_.end(), before);
  }
}

void RecordSorter::spill() {
  if (headers_.empty()) return;
  sort_memory();
  // Input that is in order stays one run, however long it is.
  if (runs_.empty() || headers_.front().before(last_spilled_)) runs_.push_back({.offset = file_.size()});
  std::string chunk;
  for (const Header& header : headers_) {
    chunk.append(reinterpret_cast<const char*>(&header), sizeof header)
        .append(bytes_, header.offset, header.size);
    if (chunk.size() < largest_transfer && &header != &headers_.back()) continue;
    file_.append(chunk);
    chunk.clear();
  }
  runs_.back().end = file_.size();
  last_spilled_ = headers_.back();
  headers_.clear();
  bytes_.clear();
}

void RecordSorter::start_reading() {
  reading_ = true;
  if (runs_.empty()) return sort_memory();
  spill();
  std::string().swap(bytes_);
  std::vector<Header>().swap(headers_);
  for (std::size_t run = 0; run < runs_.size(); ++run) load_next(run);
}

std::string_view RecordSorter::take(Run& run, std::size_t count) {
  if (run.buffer.size() - run.position < count) {
    run.buffer.erase(0, std::exchange(run.position, 0));
    const std::size_t share = std::clamp(memory_bytes_ / runs_.size(), smallest_transfer, largest_transfer);
    const std::size_t more =
        std::min<std::uint64_t>(std::max(share, count) - run.buffer.size(), run.end - run.offset);
    file_.read(std::exchange(run.offset, run.offset + more), more, run.buffer);
  }
  return std::string_view(run.buffer).substr(std::exchange(run.position, run.position + count), count);
}

void RecordSorter::load_next(std::size_t run) {
  Run& from = runs_[run];
  if (from.offset == from.end && from.position == from.buffer.size()) return;
  std::memcpy(&from.header, take(from, sizeof(Header)).data(), sizeof(Header));
  from.bytes = take(from, from.header.size);
  heap_.push_back(run);
  std::push_heap(heap_.begin(), heap_.end(), std::bind_front(&RecordSorter::later, this));
}

bool RecordSorter::later(std::size_t run, std::size_t other) const {
  const Header& header = runs_[run].header;
  const Header& rival = runs_[other].header;
  return rival.before(header) || (!header.before(rival) && run > other);
}

const RecordSorter::Record* RecordSorter::front() {
  if (!reading_) start_reading();
  const auto show = [&](const Header& header, std::string_view bytes) {
    front_ = {header.time, {header.input, header.record}, bytes};
    return &front_;
  };
  if (!heap_.empty()) return show(runs_[heap_.front()].header, runs_[heap_.front()].bytes);
  if (next_header_ == headers_.size()) return nullptr;
  const Header& header = headers_[next_header_];
  return show(header, std::string_view(bytes_).substr(header.offset, header.size));
}

void RecordSorter::pop() {
  if (heap_.empty()) {
    assert(reading_ && next_header_ < headers_.size());
    ++next_header_;
    return;
  }
  std::pop_heap(heap_.begin(), heap_.end(), std::bind_front(&RecordSorter::later, this));
  const std::size_t run = heap_.back();
  heap_.pop_back();
  load_next(run);
}

}  // namespace tapewatch::text
