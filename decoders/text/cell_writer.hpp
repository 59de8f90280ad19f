#pragma once

#include <array>
#include <optional>
#include <string>
#include <type_traits>

#include "decoders/text/allocations.hpp"
#include "decoders/text/columns.hpp"
#include "decoders/text/ids.hpp"
#include "model/event.hpp"

namespace tapewatch::text {

/// Fills the cells of a row from the fields of an event.
class CellWriter {
 public:
  struct Cell {
    /// Empty if absent.
    std::string text;
    /// A number or `true`, which needs no quotes and is no formula.
    bool is_literal = false;
  };

  const std::array<Cell, column_count>& cells() const { return cells_; }
  void clear();

  template <typename T>
  void optional(Column column, const T& field) {
    Cell& cell = cells_[static_cast<std::size_t>(column)];
    write(cell, field);
    if (holds_ids(column)) protect_id_cell(cell.text);
  }

  template <typename T>
  void required(Column column, const T& field) {
    optional(column, field);
  }

  template <typename T>
  void implied(Column column, T field, T if_absent) {
    if (field != if_absent) optional(column, field);
  }

  void ticker(Column column, const std::string& field) { optional(column, field); }
  void flag(std::string_view word, const bool& is_set);
  void sampling(const bool& sampled) { flag("sampled", sampled); }
  void restriction(std::optional<bool> restricted);
  void sides(const Quote& quote) { levels(quote.sides); }
  void sides(const Nbbo& best);
  void sides(const MakerQuote& quote);

 private:
  void levels(const Bbo& sides);

  static void write(Cell& cell, std::string_view text);
  static void write(Cell& cell, const std::string& text) { write(cell, std::string_view(text)); }
  static void write(Cell& cell, char condition);
  static void write(Cell& cell, std::true_type /*flag*/) { cell = {"true", true}; }
  static void write(Cell& cell, Price price) { cell = {to_string(price), true}; }
  static void write(Cell& cell, std::int64_t number) { cell = {std::to_string(number), true}; }
  static void write(Cell& cell, std::uint64_t number) { cell = {std::to_string(number), true}; }
  static void write(Cell& cell, std::uint8_t mask) { write(cell, std::uint64_t{mask}); }
  static void write(Cell& cell, ProductId id) { write(cell, static_cast<std::uint64_t>(id)); }
  static void write(Cell& cell, StrategyId id) { write(cell, static_cast<std::uint64_t>(id)); }
  static void write(Cell& cell, Timestamp time) { cell.text = format_time(time); }
  static void write(Cell& cell, Duration time_of_day) { cell.text = format_time_of_day(time_of_day); }
  static void write(Cell& cell, Venue venue) { write(cell, to_string(venue)); }
  static void write(Cell& cell, const Instrument& instrument) { write(cell, to_string(instrument)); }
  static void write(Cell& cell, const OptionSymbol& symbol) { write(cell, to_string(symbol)); }
  static void write(Cell& cell, const Strategy& strategy) { write(cell, Instrument(strategy)); }
  static void write(Cell& cell, OrderFlags flags) { cell.text = to_string(flags); }
  static void write(Cell& cell, const std::vector<CrossAllocation>& parts) {
    cell.text = allocations_text(parts);
  }

  template <Named Enum>
  static void write(Cell& cell, Enum value) {
    cell.text = name(value);
  }

  template <typename T>
  static void write(Cell& cell, const std::optional<T>& value) {
    if (value) write(cell, *value);
  }

  std::array<Cell, column_count> cells_;
};

}  // namespace tapewatch::text
