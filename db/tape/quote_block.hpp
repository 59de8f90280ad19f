#pragma once

#include "db/tape/columns.hpp"
#include "model/option_quote.hpp"

// One root's quotes in one slice. The head lists its series, each with its first prices. Then each quote has:
// how many of the slice's messages come between it and the last; its series; its venue and condition; the
// steps from its series' last bid and offer; its sizes; and, if any is an NBBO, the venues that it names.

namespace tapewatch::tape {

/// What a block keeps of a quote, in half a cache line. With no root it stands for a message of another kind.
struct BareQuote {
  BareQuote() = default;
  explicit BareQuote(const OptionQuote& quote)
      : root_and_expiry(quote.symbol.root_and_expiry_bits()),
        strike_and_right(quote.symbol.strike_and_right_bits()),
        bid(quote.bid),
        ask(quote.ask),
        bid_size(quote.bid_size),
        ask_size(quote.ask_size),
        venue(quote.venue),
        condition(quote.condition),
        named(quote.named) {}

  OptionSymbol symbol() const { return OptionSymbol::from_bits(root_and_expiry, strike_and_right); }
  bool operator==(const BareQuote&) const = default;

  std::uint64_t root_and_expiry = 0;
  std::uint32_t strike_and_right = 0;
  std::uint32_t bid = 0;
  std::uint32_t ask = 0;
  std::uint32_t bid_size = 0;
  std::uint32_t ask_size = 0;
  Venue venue{};
  char condition = ' ';
  BySide<Venue> named;
};

struct BlockEntry {
  const BareQuote* quote;
  /// Among the messages of its slice, and among the series of its block.
  std::uint32_t message;
  std::uint32_t series;
};

/// Keeps its memory from one block to the next.
class QuoteBlockWriter {
 public:
  /// `series` are of one root, and sorted. `entries` are in the order of their messages.
  void write(std::span<const OptionSymbol> series, std::span<const BlockEntry> entries, ColumnWriter& out);
  /// Those that quoted in the last block, by their codes.
  const std::array<bool, 256>& venues() const { return quoted_; }

 private:
  std::array<std::vector<std::uint32_t>, 8> narrow_;
  BySide<std::vector<std::uint64_t>> steps_;
  std::array<bool, 256> quoted_{};
};

/// Gives a block's quotes in order. Throws Malformed.
class QuoteBlockReader {
 public:
  static constexpr std::uint64_t no_message = UINT64_MAX;

  /// `content` must outlive it.
  QuoteBlockReader(std::string_view content, std::uint64_t root_bits);

  /// The message that read() will give, or `no_message`.
  std::uint64_t next_message() const { return message_; }

  /// Leaves the quote's time, source and channel alone.
  [[gnu::always_inline]] void read(OptionQuote& quote) {
    const std::size_t index = index_++;
    const std::uint64_t number = series_column_.at(index);
    const std::uint64_t bid_size = sizes_.bid.at(index);
    const std::uint64_t ask_size = sizes_.ask.at(index);
    const std::uint64_t venue = venues_.at(index);
    const std::uint64_t condition = conditions_.at(index);
    require(number < series_.size() && (bid_size | ask_size) <= Quote::max_option_size &&
                (venue | condition) < 128,
            "a quote is out of range");
    Series& series = series_[number];
    series.bid = static_cast<std::uint32_t>(after_step(series.bid, steps_.bid.at(index)));
    series.ask = static_cast<std::uint32_t>(after_step(series.ask, steps_.ask.at(index)));
    quote.symbol = series.symbol;
    quote.bid = series.bid * tick_;
    quote.ask = series.ask * tick_;
    quote.bid_size = static_cast<std::uint32_t>(bid_size);
    quote.ask_size = static_cast<std::uint32_t>(ask_size);
    quote.venue = static_cast<Venue>(venue);
    quote.condition = static_cast<char>(condition);
    quote.named = {};
    if (has_names_)
      quote.named = {static_cast<Venue>(names_.bid.at(index)), static_cast<Venue>(names_.ask.at(index))};
    message_ = index_ < count_ ? message_ + 1 + gaps_.at(index_) : no_message;
  }

 private:
  struct Series {
    OptionSymbol symbol;
    /// In ticks.
    std::uint32_t bid = 0;
    std::uint32_t ask = 0;
  };

  std::vector<Series> series_;
  std::uint32_t tick_ = 1;
  bool has_names_ = false;
  std::size_t count_ = 0;
  std::size_t index_ = 0;
  std::uint64_t message_ = no_message;
  Column gaps_;
  Column series_column_;
  Column venues_;
  Column conditions_;
  BySide<Column> steps_;
  BySide<Column> sizes_;
  BySide<Column> names_;
};

}  // namespace tapewatch::tape
