#pragma once

#include <optional>
#include <span>
#include <string>
#include <type_traits>

#include "decoders/text/allocations.hpp"
#include "decoders/text/ids.hpp"
#include "decoders/text/numbers.hpp"
#include "decoders/text/row.hpp"
#include "model/error.hpp"
#include "model/event.hpp"

namespace tapewatch::text {

/// The place in `list` of the name that the text spells, in any case and spacing. Throws Malformed.
std::size_t find_name(std::string_view text, std::span<const std::string_view> list);

/// Fills the fields of an event from the cells of a row. Throws Malformed, naming the column.
class CellReader {
 public:
  CellReader(const Row& row, DecimalMark mark) : row_(row), mark_(mark) {}

  /// Leaves the field as it is if the cell is absent, and says whether it was there.
  template <typename T>
  bool optional(Column column, T& field) const {
    const std::string_view cell = row_[column];
    if (cell.empty() || (!std::is_same_v<T, std::string> && is_null(cell))) return false;
    try {
      read(holds_ids(column) ? read_id_cell(cell) : cell, field);
    } catch (const Malformed& fault) {
      refuse_cell(column, fault.what());
    }
    return true;
  }

  template <typename T>
  void required(Column column, T& field) const {
    if (!optional(column, field)) refuse_cell(column, "missing");
  }

  template <typename T>
  void implied(Column column, T& field, T if_absent) const {
    if (!optional(column, field)) field = if_absent;
  }

  void ticker(Column column, std::string& field) const;
  void flag(std::string_view word, bool& is_set) const;
  void sampling(bool& sampled) const;

  void restriction(std::optional<bool>& restricted) const;
  void sides(Quote& quote) const;
  void sides(Nbbo& best) const;
  void sides(MakerQuote& quote) const;

 private:
  /// What databases export for an absent value. NaN is not one: it may be a price that was lost.
  static bool is_null(std::string_view cell);

  enum class Size : std::uint8_t { required, optional };
  static Size size_in(const Instrument& instrument);
  std::optional<Level> level(Side side, Size size) const;

  static void read(std::string_view cell, std::string& text);
  static void read(std::string_view cell, char& condition);
  static void read(std::string_view cell, std::uint64_t& number);
  static void read(std::string_view cell, Timestamp& time);
  static void read(std::string_view cell, Duration& time_of_day);
  static void read(std::string_view cell, Venue& venue);
  static void read(std::string_view cell, Instrument& instrument);
  static void read(std::string_view cell, OptionSymbol& symbol);
  static void read(std::string_view cell, Strategy& strategy);
  static void read(std::string_view cell, OrderFlags& flags);
  static void read(std::string_view cell, std::vector<CrossAllocation>& parts) {
    parts = read_allocations(cell);
  }
  void read(std::string_view cell, Price& price) const;
  void read(std::string_view cell, Quantity& size) const;
  void read(std::string_view cell, std::uint8_t& mask) const;
  void read(std::string_view cell, ProductId& id) const;
  void read(std::string_view cell, StrategyId& id) const;

  template <Named Enum>
  static void read(std::string_view cell, Enum& value) {
    static constexpr auto list = names_of(Enum{});
    value = static_cast<Enum>(find_name(cell, list));
  }

  template <typename T>
  void read(std::string_view cell, std::optional<T>& value) const {
    read(cell, value.emplace());
  }

  const Row& row_;
  DecimalMark mark_;
};

}  // namespace tapewatch::text
