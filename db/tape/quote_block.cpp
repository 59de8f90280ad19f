#include "db/tape/quote_block.hpp"

namespace tapewatch::tape {
namespace {

constexpr std::uint32_t cent = Price::units_per_cent;
constexpr unsigned expiry_bits = 16;

std::uint32_t code_of(Venue venue) { return static_cast<unsigned char>(venue); }

}  // namespace

void QuoteBlockWriter::write(std::span<const OptionSymbol> series, std::span<const BlockEntry> entries,
                             ColumnWriter& out) {
  auto& [gaps, numbers, venues, conditions, bid_sizes, ask_sizes, bid_names, ask_names] = narrow_;
  for (std::vector<std::uint32_t>& column : narrow_) column.resize(entries.size());
  for (const Side side : both_sides) steps_[side].resize(entries.size());

  constexpr std::size_t lead = 16;
  quoted_ = {};
  bool is_in_cents = true;
  std::uint32_t any_name = 0;
  std::uint32_t next_message = 0;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    __builtin_prefetch(entries[std::min(i + lead, entries.size() - 1)].quote);
    const BareQuote& quote = *entries[i].quote;
    gaps[i] = entries[i].message - std::exchange(next_message, entries[i].message + 1);
    numbers[i] = entries[i].series;
    quoted_[venues[i] = code_of(quote.venue)] = true;
    conditions[i] = static_cast<unsigned char>(quote.condition);
    bid_sizes[i] = quote.bid_size;
    ask_sizes[i] = quote.ask_size;
    any_name |= (bid_names[i] = code_of(quote.named.bid)) | (ask_names[i] = code_of(quote.named.ask));
    steps_.bid[i] = quote.bid;
    steps_.ask[i] = quote.ask;
    is_in_cents &= (quote.bid % cent == 0) & (quote.ask % cent == 0);
  }

  // Backwards, each price becomes the step to it from the one before, and each series is left at its first.
  std::vector<BySide<std::uint64_t>> first(series.size());
  std::uint64_t after_last = 0;
  std::vector<BySide<std::uint64_t*>> later(series.size(), {&after_last, &after_last});
  for (std::size_t i = entries.size(); i-- > 0;) {
    for (const Side side : both_sides) {
      const std::uint64_t ticks = is_in_cents ? steps_[side][i] / cent : steps_[side][i];
      steps_[side][i] = 0;
      *std::exchange(later[numbers[i]][side], &steps_[side][i]) =
          step_between(ticks, std::exchange(first[numbers[i]][side], ticks));
    }
  }

  std::string& head = out.head();
  for (const std::size_t number :
       {entries.size(), series.size(), std::size_t{is_in_cents ? cent : 1}, std::size_t{any_name != 0}})
    put_number(head, number);
  OptionSymbol last = OptionSymbol::from_bits(series.front().root_bits() << expiry_bits, 0);
  for (const OptionSymbol& symbol : series) {
    put_number(head, symbol.root_and_expiry_bits() - last.root_and_expiry_bits());
    put_number(head, step_between(last.strike_and_right_bits(), symbol.strike_and_right_bits()));
    last = symbol;
  }
  for (const BySide<std::uint64_t>& prices : first) {
    put_number(head, prices.bid);
    put_number(head, step_between(prices.bid, prices.ask));
  }
  for (const auto* column : {&gaps, &numbers, &venues, &conditions}) out.add(*column);
  for (const Side side : both_sides) out.add(steps_[side]);
  for (const auto* column : {&bid_sizes, &ask_sizes}) out.add(*column);
  if (any_name == 0) return;
  for (const auto* column : {&bid_names, &ask_names}) out.add(*column);
}

QuoteBlockReader::QuoteBlockReader(std::string_view content, std::uint64_t root_bits) {
  ColumnReader columns(content);
  std::string_view& head = columns.head();
  count_ = take_number(head);
  const std::uint64_t series_count = take_number(head);
  tick_ = static_cast<std::uint32_t>(take_number(head));
  has_names_ = take_number(head) != 0;
  require(count_ > 0 && series_count <= head.size() && root_bits != 0, "a block of quotes is empty");

  series_.resize(series_count);
  std::uint64_t root_and_expiry = root_bits << expiry_bits;
  std::uint64_t strike_and_right = 0;
  for (Series& series : series_) {
    root_and_expiry += take_number(head);
    strike_and_right = after_step(strike_and_right, take_number(head));
    series.symbol = OptionSymbol::from_bits(root_and_expiry, static_cast<std::uint32_t>(strike_and_right));
    require(series.symbol.root_bits() == root_bits, "a series is of another root");
  }
  for (Series& series : series_) {
    series.bid = static_cast<std::uint32_t>(take_number(head));
    series.ask = static_cast<std::uint32_t>(after_step(series.bid, take_number(head)));
  }
  for (Column* column :
       {&gaps_, &series_column_, &venues_, &conditions_, &steps_.bid, &steps_.ask, &sizes_.bid, &sizes_.ask})
    *column = columns.take(count_);
  if (has_names_) names_ = {columns.take(count_), columns.take(count_)};
  message_ = gaps_.at(0);
}

}  // namespace tapewatch::tape
