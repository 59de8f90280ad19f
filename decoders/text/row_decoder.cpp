#include "decoders/text/row_decoder.hpp"

#include <fmt/core.h>

#include "decoders/text/cell_reader.hpp"
#include "decoders/text/escapes.hpp"
#include "decoders/text/layouts.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

template <std::size_t... index>
EventBody empty_body(std::size_t type, std::index_sequence<index...> /*all*/) {
  EventBody body;
  ((type == index ? (void)body.emplace<index>() : void()), ...);
  return body;
}

EventBody empty_body(std::string_view type) {
  if (type.empty()) refuse_cell(Column::type, "missing");
  try {
    return empty_body(find_name(type, type_names), std::make_index_sequence<type_names.size()>());
  } catch (const Malformed& fault) {
    refuse_cell(Column::type, fault.what());
  }
}

void check_not_negative(Column column, std::optional<Price> price) {
  if (price && *price < Price{}) refuse_cell(column, to_string(*price) + " is negative");
}

void check_option_level(const Level& level, const LevelColumns& columns) {
  if (level.price > Quote::max_option_price) {
    refuse_cell(columns.price, "above an option quote's limit of " + to_string(Quote::max_option_price));
  }
  if (level.size > Quote::max_option_size) {
    refuse_cell(columns.size, "above an option quote's limit of " + with_commas(Quote::max_option_size));
  }
}

void check_levels(const Instrument& instrument, const Bbo& sides) {
  for (const Side side : both_sides) {
    if (!sides[side]) continue;
    check_not_negative(level_columns[side].price, sides[side]->price);
    if (!std::holds_alternative<Stock>(instrument)) check_option_level(*sides[side], level_columns[side]);
  }
}

void check_meaning(const Quote& quote) {
  if (is_complex(quote.instrument)) return;
  if (!quote.venue && !std::holds_alternative<Stock>(quote.instrument)) {
    refuse_cell(Column::venue, "missing; an option's best bid and offer has the type nbbo");
  }
  check_levels(quote.instrument, quote.sides);
}

void check_meaning(const Nbbo& best) {
  if (is_complex(best.instrument)) refuse_cell(Column::instrument, "a strategy has no NBBO of its own");
  check_levels(best.instrument, best.sides);
}

void check_meaning(const Trade& trade) {
  if (!is_complex(trade.instrument)) check_not_negative(Column::price, trade.price);
}

void check_adds_up(Column column, const std::vector<CrossAllocation>& parts, Quantity size) {
  Quantity sum = 0;
  for (const CrossAllocation& part : parts) sum += part.size;
  if (!parts.empty() && sum != size)
    refuse_cell(column, fmt::format("they add up to {}, and the size is {}", sum, size));
}

void check_meaning(const Cross& cross) {
  check_adds_up(Column::allocations, cross.allocations, cross.agency.size);
  check_adds_up(Column::contra_allocations, cross.contra_allocations, cross.agency.size);
}

void check_meaning(const Replace& replace) {
  if (replace.to_market && replace.price)
    refuse_cell(Column::price, "a replace that is flagged market has none");
}

void check_meaning(const SeriesDefinition& series) {
  check_not_negative(Column::priority_width, series.priority_width);
  if (series.close && !is_possible_close(*series.close))
    refuse_cell(Column::close,
                format_time_of_day(*series.close) +
                    " is not after 09:30 and by 17:00; write Eastern time on the 24-hour clock");
}

void check_meaning(const Status& status) {
  if (status.underlying.empty()) refuse_cell(Column::underlying, "missing");
  check_not_negative(Column::band_low, status.band_low);
  check_not_negative(Column::band_high, status.band_high);
}

void check_meaning(const Report& report) {
  if (report.state != ReportState::fill) return;
  if (!report.price) refuse_cell(Column::price, "missing from a fill");
  if (!report.size) refuse_cell(Column::size, "missing from a fill");
}

/// Another program's file may have a column of the same name, so another value is no fault.
template <Named Enum>
Enum named_or(std::string_view cell, Enum otherwise) {
  return cell.empty() ? otherwise : from_name<Enum>(to_lower(cell)).value_or(otherwise);
}

}  // namespace

std::string channel_prefix(Feed feed) { return feed == Feed::events ? "" : std::string(name(feed)) + " "; }

Event decode_row(const Row& row, DecimalMark mark) {
  const bool test = !row[Column::test].empty() && to_lower(row[Column::test]) == "true";
  Event event{.feed = named_or(row[Column::feed], Feed::events),
              .session = named_or(row[Column::session], test ? Session::test : Session::regular),
              .body = empty_body(row[Column::type])};
  const CellReader cells(row, mark);
  std::visit(
      [&](auto& body) {
        lay_out(cells, body);
        if constexpr (requires { check_meaning(body); }) check_meaning(body);
      },
      event.body);
  return event;
}

ChannelId channel_of_row(const Row& row, Ledger& ledger) {
  const std::string_view channel = row[Column::channel].empty() ? default_channel : row[Column::channel];
  return ledger.channel(Feed::events,
                        channel_prefix(named_or(row[Column::feed], Feed::events)) + unescape_bytes(channel));
}

}  // namespace tapewatch::text
