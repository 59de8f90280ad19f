#include "decoders/text/cell_reader.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

#include <absl/strings/ascii.h>
#include <fmt/core.h>

#include "decoders/text/encoding.hpp"
#include "decoders/text/escapes.hpp"
#include "decoders/text/layouts.hpp"
#include "decoders/text/times.hpp"
#include "decoders/text/words.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

constexpr std::string_view flag_separators = " ,;|";

std::int64_t read_up_to(std::string_view cell, DecimalMark mark, std::int64_t most) {
  const std::int64_t number = read_whole_number(cell, mark);
  if (number >= 0 && number <= most) return number;
  throw Malformed(fmt::format("{} is not between 0 and {}", in_quotes(cell),
                              with_commas(static_cast<std::uint64_t>(most))));
}

void drop_zero_sides(Bbo& sides) {
  const bool zero_offer = sides.ask && sides.ask->price == Price{};
  if (zero_offer) sides.ask.reset();
  if (!sides.ask && sides.bid && sides.bid->price == Price{} && (zero_offer || sides.bid->size == 0)) {
    sides.bid.reset();
  }
}

/// Vendors have many short forms for a series, such as XYZ2616A50, and no stock has so many digits.
void refuse_other_symbol_forms(const Instrument& instrument) {
  const auto check = [](const auto& security) {
    if (const auto* series = std::get_if<OptionSymbol>(&security)) refuse_four_digit_year(*series);
    const auto* stock = std::get_if<Stock>(&security);
    if (stock != nullptr && std::ranges::count_if(stock->ticker, absl::ascii_isdigit) > 2)
      throw Malformed(in_quotes(stock->ticker) +
                      " is no stock's ticker; write an option's OSI symbol, such as XYZ260116C00050000");
  };
  check(instrument);
  if (const auto* strategy = std::get_if<Strategy>(&instrument))
    std::ranges::for_each(strategy->legs, check, &Leg::security);
}

std::string usual_spelling(const std::string& word) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> synonyms{
      {{"b", "buy"}, {"s", "sell"}, {"canceled", "cancelled"}, {"filled", "fill"}}};
  for (const auto& [synonym, usual] : synonyms) {
    if (word == synonym) return std::string(usual);
  }
  return word;
}

}  // namespace

std::size_t find_name(std::string_view text, std::span<const std::string_view> list) {
  auto found = std::find(list.begin(), list.end(), text);
  if (found == list.end()) {
    const std::string word = usual_spelling(folded(text));
    found =
        std::find_if(list.begin(), list.end(), [&](std::string_view each) { return folded(each) == word; });
  }
  if (found != list.end()) return static_cast<std::size_t>(found - list.begin());
  std::string known;
  for (const std::string_view each : list) known.append(known.empty() ? "" : ", ").append(each);
  throw Malformed(fmt::format("{} is not one of {}", in_quotes(text), known));
}

bool CellReader::is_null(std::string_view cell) { return cell == "NULL" || cell == "null" || cell == "\\N"; }

void CellReader::ticker(Column column, std::string& field) const {
  if (optional(column, field)) field = to_upper(field);
}

void CellReader::flag(std::string_view word, bool& is_set) const {
  if (is_null(row_[Column::flags])) return;
  const std::string words = with_plain_spaces(row_[Column::flags]);
  for (const std::string_view each : words_of(words, flag_separators)) {
    // A row may repeat its order's flags, which mean nothing here.
    OrderFlag ignored{};
    try {
      if (folded(each) == folded(word)) {
        is_set = true;
      } else {
        read(each, ignored);
      }
    } catch (const Malformed&) {
      refuse_cell(Column::flags, fmt::format("{} is not {}", in_quotes(each), word));
    }
  }
}

// A quote's other flags are some other program's, and are passed over.
void CellReader::sampling(bool& sampled) const {
  if (row_[Column::flags].empty()) return;
  const std::string words = with_plain_spaces(row_[Column::flags]);
  sampled = std::ranges::count(words_of(words, flag_separators), "sampled", folded) > 0;
}

void CellReader::restriction(std::optional<bool>& restricted) const {
  StatusFlag stated = StatusFlag::unrestricted;
  optional(Column::flags, stated);
  if (stated != StatusFlag::restriction_unchanged) restricted = stated == StatusFlag::short_sale_restricted;
}

// A stock's size plays no part in any rule.
CellReader::Size CellReader::size_in(const Instrument& instrument) {
  return std::holds_alternative<Stock>(instrument) ? Size::optional : Size::required;
}

std::optional<Level> CellReader::level(Side side, Size size) const {
  const LevelColumns& columns = level_columns[side];
  Level level;
  if (!optional(columns.price, level.price)) return std::nullopt;
  // A zero price may be a way to say "none".
  const bool needs_size = size == Size::required && level.price != Price{};
  if (!optional(columns.size, level.size) && needs_size) refuse_cell(columns.size, "missing");
  optional(columns.customer_size, level.customer_size);
  return level;
}

void CellReader::sides(Quote& quote) const {
  for (const Side side : both_sides) quote.sides[side] = level(side, size_in(quote.instrument));
  // A net price of zero is real.
  if (!is_complex(quote.instrument)) drop_zero_sides(quote.sides);
}

void CellReader::sides(Nbbo& best) const {
  for (const Side side : both_sides) {
    std::optional<Level>& shown = best.sides[side] = level(side, Size::optional);
    // A size that is left out is unknown. One of zero is no quote.
    Quantity size = 0;
    if (shown && shown->price != Price{} && optional(level_columns[side].size, size) && size == 0)
      shown.reset();
  }
  drop_zero_sides(best.sides);
}

void CellReader::sides(MakerQuote& quote) const {
  UpdatedSides updated = UpdatedSides::both;
  optional(Column::updates, updated);
  for (const Side side : both_sides) {
    quote.sides[side] = level(side, size_in(quote.instrument));
    const UpdatedSides this_side = side == Side::buy ? UpdatedSides::bid : UpdatedSides::ask;
    if (updated == UpdatedSides::both || updated == this_side) {
      quote.sides[side] = quote.sides[side].value_or(Level{});
    } else if (quote.sides[side]) {
      refuse_cell(level_columns[side].price, fmt::format("given in a row that updates {}", name(updated)));
    }
  }
}

void CellReader::read(std::string_view cell, std::string& text) { text = unescape_bytes(cell); }

void CellReader::read(std::string_view cell, char& condition) {
  const std::string letter = unescape_bytes(cell);
  if (letter.size() != 1) throw Malformed(in_quotes(cell) + " is not one letter");
  if (letter[0] >= '0' && letter[0] <= '9') {
    throw Malformed(in_quotes(cell) + " is a number, such as a vendor's code, and not one of OPRA's letters");
  }
  condition = letter[0];
}

void CellReader::read(std::string_view cell, std::uint64_t& number) {
  const char* end = cell.data() + cell.size();
  const auto [stop, fault] = std::from_chars(cell.data(), end, number);
  if (fault != std::errc{} || stop != end) throw Malformed(in_quotes(cell) + " is not a count");
}

void CellReader::read(std::string_view cell, Timestamp& time) {
  time = read_time(cell);
  // The start of 1970 is how programs write a time that they do not have.
  if (time < make_date(1971, 1, 1) || time >= make_date(2199, 1, 1)) {
    throw Malformed(in_quotes(cell) + " is not between 1971 and 2198");
  }
}

void CellReader::read(std::string_view cell, Duration& time_of_day) { time_of_day = read_time_of_day(cell); }

void CellReader::read(std::string_view cell, Venue& venue) { venue = parse_exchange(cell); }

void CellReader::read(std::string_view cell, Instrument& instrument) {
  instrument = parse_instrument(with_plain_spaces(cell));
  refuse_other_symbol_forms(instrument);
}

void CellReader::read(std::string_view cell, OptionSymbol& symbol) {
  const auto option = parse_option_symbol(with_plain_spaces(cell));
  if (!option) throw Malformed(in_quotes(cell) + " is not an OSI symbol");
  refuse_four_digit_year(*option);
  symbol = *option;
}

void CellReader::read(std::string_view cell, Strategy& strategy) {
  Instrument instrument;
  read(cell, instrument);
  if (!std::holds_alternative<Strategy>(instrument)) throw Malformed(in_quotes(cell) + " is not a strategy");
  strategy = std::get<Strategy>(instrument);
}

void CellReader::read(std::string_view cell, OrderFlags& flags) {
  const std::string words = with_plain_spaces(cell);
  for (const std::string_view word : words_of(words, flag_separators)) {
    OrderFlag each{};
    read(word, each);
    flags.set(each);
  }
}

void CellReader::read(std::string_view cell, Price& price) const { price = read_price(cell, mark_); }

void CellReader::read(std::string_view cell, Quantity& size) const {
  size = read_up_to(cell, mark_, max_quantity);
}

void CellReader::read(std::string_view cell, std::uint8_t& mask) const {
  mask = static_cast<std::uint8_t>(read_up_to(cell, mark_, UINT8_MAX));
}

void CellReader::read(std::string_view cell, ProductId& id) const {
  id = static_cast<ProductId>(read_up_to(cell, mark_, std::numeric_limits<std::uint32_t>::max()));
}

void CellReader::read(std::string_view cell, StrategyId& id) const {
  id = static_cast<StrategyId>(read_up_to(cell, mark_, std::numeric_limits<std::uint32_t>::max()));
}

}  // namespace tapewatch::text
