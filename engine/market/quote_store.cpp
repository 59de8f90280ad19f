#include "engine/market/quote_store.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {

QuoteStore::QuoteStore(Timestamp day_start, Duration span, Breadth breadth)
    : day_start_(day_start), span_(span), page_bits_(breadth == Breadth::whole_market ? 16 : 7) {
  static_assert(sizeof(Cell) << 16 == PageBuffer::huge_page_bytes);
}

QuoteStore::Cell* QuoteStore::add_page(std::size_t page, Column column) {
  if (page >= pages_.size()) pages_.resize(page + 1);
  if (const auto at = std::lower_bound(columns_.begin(), columns_.end(), column);
      at == columns_.end() || *at != column) {
    columns_.insert(at, column);
  }
  return pages_[page][column] = page_memory_.emplace_back(new_page()).as<Cell>();
}

void QuoteStore::turn_log_page() {
  if (!log_.empty()) log_.back().filled = latest_;
  PageBuffer recycled;
  while (!log_.empty() && log_.front().filled < latest_ - span_) {
    recycled = std::move(log_.front().memory);
    log_.pop_front();
    log_start_ += page_mask_ + 1;
  }
  if (log_end_ - log_start_ > link_mask) {
    throw Error(fmt::format("more than the limit of {} quotes fall within one look-back of {}",
                            with_commas(link_mask + 1), format_milliseconds(span_)));
  }
  if (recycled.as<Cell>() == nullptr) recycled = new_page();
  log_page_ = recycled.as<Cell>();
  log_.push_back({std::move(recycled), never});
}

std::uint16_t QuoteStore::number_channel(ChannelId channel) {
  if (channels_.size() == max_channels) {
    throw Error(fmt::format("the inputs carry quotes on more than the limit of {} channels", max_channels));
  }
  channels_.push_back(channel);
  if (channel >= channel_numbers_.size()) channel_numbers_.resize(channel + 1U);
  return channel_numbers_[channel] = static_cast<std::uint16_t>(channels_.size());
}

std::uint32_t QuoteStore::number_caption(Caption caption) {
  std::uint32_t& number = caption_numbers_[caption];
  if (number != 0) return number;
  if (captions_.size() == max_captions) {
    throw Error(fmt::format("the inputs' NBBOs name more than the limit of {} pairs of venues",
                            with_commas(max_captions)));
  }
  captions_.push_back(caption);
  return number = static_cast<std::uint32_t>(captions_.size());
}

const QuoteStore::Cell* QuoteStore::previous(const Cell& cell) const {
  if (day_start_ + cell.time_of_day() < latest_ - span_) return nullptr;
  const std::uint64_t offset = (cell.links - log_start_) & link_mask;
  const Cell& before = log_[offset >> page_bits_].memory.as<Cell>()[offset & page_mask_];
  return before.is_empty() ? nullptr : &before;
}

const QuoteStore::Cell* QuoteStore::as_of(const Cell* cell, Timestamp time) const {
  while (cell != nullptr && day_start_ + cell->time_of_day() > time) cell = previous(*cell);
  return cell;
}

VenueQuote QuoteStore::unpack(const Cell& cell, Venue venue) const {
  VenueQuote quote{.venue = venue,
                   .time = day_start_ + cell.time_of_day(),
                   .sides = cell.sides(),
                   .source = {static_cast<InputId>(cell.sizes), cell.links >> link_bits}};
  if (quote.is_nbbo()) {
    std::tie(quote.channel, quote.named.bid, quote.named.ask) = captions_[(cell.stamp & max_captions) - 1];
  } else {
    quote.condition = cell.condition();
    quote.channel = channels_[(cell.stamp & max_channels) - 1];
  }
  return quote;
}

}  // namespace tapewatch
