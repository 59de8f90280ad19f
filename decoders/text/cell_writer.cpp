#include "decoders/text/cell_writer.hpp"

#include "decoders/text/escapes.hpp"
#include "decoders/text/layouts.hpp"

namespace tapewatch::text {

void CellWriter::clear() {
  for (Cell& cell : cells_) {
    cell.text.clear();
    cell.is_literal = false;
  }
}

void CellWriter::flag(std::string_view word, const bool& is_set) {
  if (is_set) optional(Column::flags, word);
}

void CellWriter::restriction(std::optional<bool> restricted) {
  if (!restricted) {
    optional(Column::flags, StatusFlag::restriction_unchanged);
  } else if (*restricted) {
    optional(Column::flags, StatusFlag::short_sale_restricted);
  }
}

void CellWriter::sides(const MakerQuote& quote) {
  const auto& [bid, ask] = quote.sides;
  levels(quote.sides);
  if (bid && ask) return;
  optional(Column::updates, bid ? UpdatedSides::bid : ask ? UpdatedSides::ask : UpdatedSides::neither);
}

void CellWriter::sides(const Nbbo& best) {
  levels(best.sides);
  for (const Side side : both_sides) {
    const bool size_is_unknown = best.sides[side] && best.sides[side]->size == 0;
    if (size_is_unknown) cells_[static_cast<std::size_t>(level_columns[side].size)] = {};
  }
}

void CellWriter::levels(const Bbo& sides) {
  for (const Side side : both_sides) {
    if (!sides[side]) continue;
    required(level_columns[side].price, sides[side]->price);
    required(level_columns[side].size, sides[side]->size);
    implied(level_columns[side].customer_size, sides[side]->customer_size, Quantity{0});
  }
}

void CellWriter::write(Cell& cell, std::string_view text) {
  if (needs_no_escapes(text)) {
    cell.text = text;
  } else {
    cell.text = escape_bytes(text);
  }
}

void CellWriter::write(Cell& cell, char condition) {
  if (condition != ' ') write(cell, std::string_view(&condition, 1));
}

}  // namespace tapewatch::text
