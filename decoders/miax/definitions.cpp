#include "decoders/miax/definitions.hpp"

#include <fmt/core.h>

namespace tapewatch::miax {

Price read_net_price(FieldReader& fields) {
  const auto units = fields.integer<std::int64_t>();
  if (units < -Price::max_units || units > Price::max_units) throw Malformed("a net price is out of range");
  return Price::from_units(units);
}

Price read_price(FieldReader& fields) { return Price::from_units(fields.integer<std::uint32_t>()); }

Quantity read_size(FieldReader& fields) {
  const Quantity size = fields.integer<std::uint32_t>();
  if (size > max_quantity) throw Malformed(fmt::format("size {} is out of range", size));
  return size;
}

char read_condition(FieldReader& fields) {
  const std::string_view condition = fields.bytes(1);
  if (condition[0] == '\0') return ' ';
  if (condition < " " || condition > "~") throw Malformed(in_quotes(condition) + " is not a condition");
  return condition[0];
}

Side read_side(FieldReader& fields) {
  const std::string_view side = fields.bytes(1);
  if (side != "B" && side != "A" && side != "S") throw Malformed(in_quotes(side) + " is not a side");
  return side == "B" ? Side::buy : Side::sell;
}

Bulletin system_state(std::string_view version, std::uint32_t session, char status) {
  const std::string meaning = status == 'S'   ? "start of system hours"
                              : status == 'C' ? "end of system hours"
                              : status == '1' ? "start of test session"
                              : status == '2' ? "end of test session"
                                              : "status " + in_quotes({&status, 1});
  return {"system_state", {}, fmt::format("{} session {}: {}", version, session, meaning)};
}

SeriesDefinition read_series_definition(FieldReader& fields) {
  SeriesDefinition series;
  series.product = ProductId{fields.integer<std::uint32_t>()};
  series.underlying = fields.text(11);
  const std::string_view root = fields.text(6);
  const Date expiry = parse_date(fields.bytes(8));
  const Price strike = read_price(fields);
  const std::string_view right = fields.bytes(1);
  if (right != "C" && right != "P") throw Malformed(in_quotes(right) + " is neither call nor put");
  series.symbol = OptionSymbol(root, expiry, right == "C" ? Right::call : Right::put, strike);
  fields.skip(8);  // opening time
  if (const std::string_view close = fields.text(8); !close.empty()) series.close = parse_time_of_day(close);
  // The calendar's close serves better than one that cannot be, and the definition is still needed.
  if (series.close && !is_possible_close(*series.close)) series.close.reset();
  fields.skip(3);  // restricted, long term, active
  series.increment = from_name<Increment>(fields.bytes(1));
  fields.skip(2);  // order increment, opening market
  if (const Price width = read_price(fields); width != Price{}) series.priority_width = width;
  return series;
}

StrategyDefinition read_strategy_definition(FieldReader& fields) {
  StrategyDefinition definition;
  definition.id = StrategyId{fields.integer<std::uint32_t>()};
  definition.underlying = fields.text(11);
  fields.skip(13);  // active, update reason, reserved
  const std::size_t count = fields.integer<std::uint8_t>();
  if (count == 0 || count > Strategy::max_legs) {
    throw Malformed(fmt::format("a strategy has {} legs; the limit is {}", count, Strategy::max_legs));
  }
  for (std::size_t i = 0; i < count; ++i) {
    const auto product = fields.integer<std::uint32_t>();
    Leg leg{.security = ProductId{product}, .ratio = fields.integer<std::uint16_t>()};
    leg.side = read_side(fields);
    fields.skip(8);
    if (leg.ratio == 0) throw Malformed("a leg has a ratio of zero");
    if (product == 0) {
      if (!is_ticker(definition.underlying))
        throw Malformed(in_quotes(definition.underlying) + " is not a ticker");
      leg.security = Stock{definition.underlying};
    }
    definition.strategy.legs.push_back(std::move(leg));
  }
  return definition;
}

}  // namespace tapewatch::miax
