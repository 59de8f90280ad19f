#include "replay/sources/tick_supply.hpp"

#include <cstring>
#include <utility>

namespace tapewatch {

using vendors::Tick;

TickPass::TickPass(TickFile& file, MergeContext& context, vendors::Listings& defined)
    : file_(file),
      context_(context),
      intake_(context.ledger, file.input, file.format.feed, file.format.channel, file.clock_offset) {
  if (!file.content) file.content = std::make_unique<InputContent>(file.place);
  file.content->use_threads(context.spare_threads);
  context.spare_threads -= file.content->threads_used();
  reader_ = vendors::open_ticks(file.format, *file.content, defined);
}

bool TickPass::read_block() {
  const bool has_more = reader_->read_block(intake_);
  const std::uint64_t bytes = file_.content->file().bytes_read();
  context_.bytes_read += bytes - std::exchange(bytes_counted_, bytes);
  if (has_more) return true;

  file_.shows_only_samples = intake_.shows_only_samples();
  if (intake_.has_only_round_times()) {
    context_.ledger.warn({file_.input, 0},
                         "every quote is on a tenth of a second, so they are taken for samples at intervals; "
                         "ask the vendor for ticks");
  }
  reader_.reset();
  file_.content->close(context_.ledger, file_.input);
  context_.spare_threads += file_.content->threads_used();
  file_.content.reset();
  return false;
}

StreamedTicks::StreamedTicks(TickFile& file, const vendors::DepthGauge& gauge, MergeContext& context,
                             vendors::Listings& defined)
    : TickSupply(file.format.content),
      file_(file),
      context_(context),
      defined_(defined),
      first_(gauge.first()),
      window_(gauge.depth()) {}

TickSupply::Key StreamedTicks::next_key() {
  if (!has_begun_) return {first_, content_, file_.input};
  return ready().empty() ? Key{never, content_, 0} : key_of(window_.ready().front());
}

std::span<const Tick> StreamedTicks::ready() {
  if (!std::exchange(has_begun_, true)) pass_.emplace(file_, context_, defined_);
  while (pass_ && window_.ready().empty()) {
    const bool has_more = pass_->read_block();
    window_.add(pass_->intake().ticks);
    if (has_more) continue;
    window_.end();
    pass_.reset();
  }
  if (window_.ready().empty()) window_ = vendors::TickWindow(0);
  return window_.ready();
}

void SortedTicks::add(std::span<const Tick> ticks) {
  static_assert(std::is_trivially_copyable_v<Tick>);
  for (const Tick& tick : ticks) {
    sorter_.add({tick.fields.time,
                 {tick.fields.input, tick.fields.record},
                 {reinterpret_cast<const char*>(&tick), sizeof tick},
                 tick.sequence});
  }
}

TickSupply::Key SortedTicks::next_key() {
  return ready().empty() ? Key{never, content_, 0} : key_of(ready().front());
}

std::span<const Tick> SortedTicks::ready() {
  if (taken_ == ready_.size()) {
    ready_.clear();
    taken_ = 0;
    for (; ready_.size() < vendors::TickReader::block_records && sorter_.front() != nullptr; sorter_.pop()) {
      std::memcpy(&ready_.emplace_back(), sorter_.front()->bytes.data(), sizeof(Tick));
    }
  }
  return std::span(ready_).subspan(taken_);
}

}  // namespace tapewatch
