#pragma once

#include <array>
#include <deque>
#include <tuple>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/market/series.hpp"
#include "engine/market/venue_quote.hpp"
#include "model/option_quote.hpp"
#include "model/page_buffer.hpp"

namespace tapewatch {

/// The current quote of each venue in each series, and one log of the quotes that they replaced.
/// Each quote links to the one before it, so the past costs one sequential write and is read only
/// when something asks for it.
class QuoteStore {
 public:
  /// A Venue, or else ToM's. A sampled quote is kept apart, in its column plus `sampled_columns`.
  using Column = unsigned char;
  static constexpr Column tom_column = 1;
  static constexpr Column sampled_columns = 128;

  static constexpr std::size_t max_channels = 1023;

  /// A quote in half a cache line. All zero: none.
  struct alignas(32) Cell {
    std::uint32_t bid;
    std::uint32_t ask;
    /// Bid size (24 bits), ask size (24) and input (16).
    std::uint64_t sizes;
    /// Nanoseconds into the day (47 bits), condition (7) and channel number (10), which is never 0.
    /// The NBBO has no condition, and those 17 bits number its caption.
    std::uint64_t stamp;
    /// Record (36 bits), and the log position of the quote before (28).
    std::uint64_t links;

    bool is_empty() const { return stamp == 0; }
    Duration time_of_day() const { return Duration(stamp >> 17); }
    char condition() const { return static_cast<char>(stamp >> 10 & 0x7f); }
    Bbo sides() const {
      return quoted_sides(bid, static_cast<Quantity>(sizes >> 40), ask,
                          static_cast<Quantity>(sizes >> 16 & 0xff'ffff));
    }
  };

  /// Keeps what was replaced for at least `span`. Quotes must fall within 39 hours of `day_start`.
  QuoteStore(Timestamp day_start, Duration span, Breadth breadth);

  /// The cell stays where it is for the life of the store.
  Cell& cell(SeriesId id, Column column) {
    const auto index = static_cast<std::size_t>(id);
    Cell* page = page_of(index, column);
    if (page == nullptr) [[unlikely]] {
      page = add_page(index >> page_bits_, column);
    }
    return page[index & page_mask_];
  }

  /// Null if there is no quote.
  const Cell* find(SeriesId id, Column column) const {
    const Cell* found = address_of(id, column);
    return found == nullptr || found->is_empty() ? nullptr : found;
  }

  /// Where the quote would be, for a prefetch. Null if the column has none near it.
  const Cell* address_of(SeriesId id, Column column) const {
    const auto index = static_cast<std::size_t>(id);
    const Cell* page = page_of(index, column);
    return page == nullptr ? nullptr : page + (index & page_mask_);
  }

  /// Those in which any series has a quote, in order.
  const std::vector<Column>& columns() const { return columns_; }

  void replace(Cell& cell, const OptionQuote& quote) {
    if ((log_end_ & page_mask_) == 0) [[unlikely]] {
      turn_log_page();
    }
    const std::uint64_t position = log_end_++;
    log_page_[position & page_mask_] = cell;

    std::uint64_t label = quote.channel < channel_numbers_.size() ? channel_numbers_[quote.channel] : 0;
    if (label == 0) [[unlikely]] {
      label = number_channel(quote.channel);
    }
    label |= static_cast<std::uint64_t>(quote.condition & 0x7f) << 10;
    if (quote.venue == Venue::nbbo) [[unlikely]] {
      label = number_caption({quote.channel, quote.named.bid, quote.named.ask});
    }
    const auto time = static_cast<std::uint64_t>((quote.time - day_start_).count());
    latest_ = std::max(latest_, quote.time);
    cell = {quote.bid, quote.ask,
            std::uint64_t{quote.bid_size} << 40 | std::uint64_t{quote.ask_size} << 16 | quote.input,
            time << 17 | label, quote.record << link_bits | (position & link_mask)};
  }

  /// The quote that this one replaced. Null if there was none, or if that was longer ago than the span.
  const Cell* previous(const Cell& cell) const;
  /// The same line of quotes as it stood at `time`.
  const Cell* as_of(const Cell* cell, Timestamp time) const;

  VenueQuote unpack(const Cell& cell, Venue venue) const;
  Duration span() const { return span_; }

 private:
  static constexpr std::size_t column_count = 256;
  static constexpr std::uint32_t max_captions = (1 << 17) - 1;
  static constexpr unsigned link_bits = 28;
  static constexpr std::uint64_t link_mask = (std::uint64_t{1} << link_bits) - 1;

  /// What an NBBO says beside its prices: its channel, and the venues named at its bid and its offer.
  using Caption = std::tuple<ChannelId, Venue, Venue>;

  struct LogPage {
    PageBuffer memory;
    /// When its last entry was replaced.
    Timestamp filled;
  };

  Cell* page_of(std::size_t index, Column column) const {
    return index >> page_bits_ < pages_.size() ? pages_[index >> page_bits_][column] : nullptr;
  }
  PageBuffer new_page() const { return PageBuffer(sizeof(Cell) << page_bits_); }
  Cell* add_page(std::size_t page, Column column);
  void turn_log_page();
  std::uint16_t number_channel(ChannelId channel);
  std::uint32_t number_caption(Caption caption);

  Timestamp day_start_;
  Duration span_;
  Timestamp latest_;
  /// A page holds two to this power of cells.
  unsigned page_bits_;
  std::size_t page_mask_ = (std::size_t{1} << page_bits_) - 1;

  std::vector<std::array<Cell*, column_count>> pages_;
  std::vector<PageBuffer> page_memory_;
  std::vector<Column> columns_;

  std::deque<LogPage> log_;
  Cell* log_page_ = nullptr;
  std::uint64_t log_start_ = 0;
  std::uint64_t log_end_ = 0;

  std::vector<std::uint16_t> channel_numbers_;
  std::vector<ChannelId> channels_;
  absl::flat_hash_map<Caption, std::uint32_t> caption_numbers_;
  std::vector<Caption> captions_;
};

}  // namespace tapewatch
