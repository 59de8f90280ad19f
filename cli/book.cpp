#include <iostream>

#include "cli/commands.hpp"
#include "cli/input_options.hpp"
#include "cli/result_options.hpp"
#include "cli/sections.hpp"
#include "model/error.hpp"
#include "model/text.hpp"
#include "replay/market_snapshot.hpp"

namespace tapewatch {
namespace {

struct BookArguments {
  InputOptions input;
  std::string instrument;
  std::string at;
  FormatOption format;
};

Cells market_cells(const Instrument& instrument, std::string venue, const Bbo& sides) {
  Cells cells{to_string(instrument), std::move(venue)};
  for (const Side side : both_sides) {
    cells.push_back(sides[side] ? Cell(sides[side]->price) : Cell());
    cells.push_back(sides[side] ? Cell(sides[side]->size) : Cell());
  }
  return cells;
}

std::string firm_sides(char condition) {
  const bool bid = is_firm(condition, Side::buy);
  return bid == is_firm(condition, Side::sell) ? (bid ? "both" : "neither") : (bid ? "bid" : "ask");
}

std::vector<Cells> quote_rows(const MarketSnapshot& snapshot, const Instrument& instrument,
                              const Ledger& ledger) {
  constexpr std::size_t column_count = 10;
  std::vector<Cells> rows;
  for (const MarketSnapshot::LegMarket& leg : snapshot.legs) {
    const Instrument series = to_instrument(leg.leg.security);
    for (const VenueQuote& quote : leg.quotes) {
      Cells& row = rows.emplace_back(
          market_cells(series, quote.is_nbbo() ? "NBBO as stated" : to_string(quote.venue), quote.sides));
      row.insert(row.end(), {firm_sides(quote.condition), quote.time, ledger.input(quote.source.input).path,
                             quote.source.record});
    }
    rows.emplace_back(market_cells(series, "NBBO", leg.national)).resize(column_count);
  }
  if (is_complex(instrument)) {
    rows.emplace_back(Cells{to_string(instrument), "cNBBO", snapshot.national.bid, {}, snapshot.national.ask})
        .resize(column_count);
  }
  return rows;
}

ExitStatus print_book(const BookArguments& arguments) {
  const Instrument instrument = parse_argument("--instrument", arguments.instrument, parse_instrument);
  Reading reading(arguments.input);
  reading.merge.until = parse_argument("--at", arguments.at, parse_time);
  const MarketSnapshot snapshot =
      snapshot_market(reading.merge, reading.settings, reading.ledger, instrument);
  reading.clear_progress();

  std::vector<Cells> resting;
  for (const Exchange::Resting& entry : snapshot.book) {
    const Order& order = entry.ticket->order;
    resting.push_back({entry.side, entry.price, entry.size, order.member, order.id, entry.ticket->role,
                       order.origin, entry.displayed ? "displayed" : "hidden", entry.ticket->received});
  }
  const bool empty_book = resting.empty();
  Sections sections(std::cout, arguments.format.value());
  sections.add("quotes",
               {{"instrument"},
                {"venue"},
                {"bid"},
                {"bid_size"},
                {"ask"},
                {"ask_size"},
                {"firm"},
                {"since"},
                {"path"},
                {"record"}},
               quote_rows(snapshot, instrument, reading.ledger));
  sections.add("book",
               {{"side"},
                {"price"},
                {"size"},
                {"member"},
                {"order_id"},
                {"kind"},
                {"origin"},
                {"shown"},
                {"received"}},
               std::move(resting));
  sections.finish();
  if (empty_book && arguments.format.value() == ListFormat::table) {
    tell_user("No known order or maker's quote rests on " + to_string(reading.settings.venue) + "'s book.");
  }
  return reading.exit_status();
}

}  // namespace

void declare_book(Command& command) {
  auto& arguments = command.arguments<BookArguments>();
  arguments.input.declare(command);
  command.option("--instrument", "INSTRUMENT", arguments.instrument, "An OSI symbol, a ticker or a strategy");
  command.require("--instrument");
  command.option("--at", "TIME", arguments.at,
                 "ISO 8601; Eastern unless it has an offset. Events at that time count");
  command.require("--at");
  arguments.format.declare(command);
  command.examples({"tapewatch book captures/ --instrument XYZ230421C00050000 --at 2023-03-15T10:00:00.5"});
  command.run([&arguments] { return print_book(arguments); });
}

}  // namespace tapewatch
