#include "decoders/stocks/uqdf_messages.hpp"

#include "model/conditions.hpp"

namespace tapewatch::stocks {
namespace {

constexpr std::size_t uqdf_header_bytes = 29;

std::optional<Bbo> read_uqdf_best(FieldReader& fields, char indicator, const Bbo& own) {
  if (indicator == '0') return std::nullopt;
  if (indicator == '1') return Bbo{};
  if (indicator == '4') return own;
  if (!is_one_of(indicator, "23")) refuse_code(indicator, "an NBBO indicator");
  fields.skip(1);  // quote condition
  Bbo best;
  for (const Side side : both_sides) {
    fields.skip(1);  // venue
    best[side] = indicator == '3' ? read_long_level(fields) : read_short_level(fields);
  }
  return best;
}

StockNews read_uqdf_quote(FieldReader& fields, char form) {
  const bool is_long = is_one_of(form, "FD");
  fields.skip(is_long ? 8 : 0);  // second time
  StockNews news{fields.text(is_long ? 11 : 5)};
  const auto level = [&] { return is_long ? read_long_level(fields) : read_short_level(fields); };
  const Bbo own{level(), level()};
  fields.skip(4);  // quote condition, and three flags
  const char indicator = fields.letter();
  fields.skip(is_long ? 2 : 1);                // more flags
  fields.skip(is_one_of(form, "CD") ? 4 : 0);  // what is attached about odd lots
  news.best = read_uqdf_best(fields, indicator, own);
  return news;
}

StockNews read_uqdf_status(FieldReader& fields, char type) {
  StockNews news{fields.text(11)};
  const char code = fields.letter();
  if (type == 'V') {
    news.status.short_sale_restricted = code != '0';
  } else if (type == 'H') {
    // A stock that is only being quoted has not resumed.
    if (!is_one_of(code, "HPQT")) refuse_code(code, "a trading action");
    news.status.state = code == 'T' ? TradingState::open : TradingState::halted;
  } else {
    const bool is_in_force = !is_one_of(code, "DF");
    fields.skip(8);  // effective time
    news.status.band_low = is_in_force ? read_long_price(fields) : Price{};
    news.status.band_high = is_in_force ? read_long_price(fields) : Price{};
  }
  return news;
}

}  // namespace

std::optional<Timestamp> uqdf_time(std::string_view message) {
  if (message.size() < uqdf_header_bytes || message[0] != '1' || message[1] < 'A' || message[1] > 'Z')
    return std::nullopt;
  // As far as a capture's own clock can go.
  constexpr std::uint64_t latest = std::uint64_t{UINT32_MAX} * 1'000'000'000;
  const auto nanoseconds = load_big<std::uint64_t>(&message[5]);
  return nanoseconds > latest ? std::nullopt
                              : std::optional(from_epoch_ns(static_cast<std::int64_t>(nanoseconds)));
}

std::optional<StockNews> read_uqdf_message(std::string_view message) {
  FieldReader fields(message);
  const std::string_view header = fields.bytes(uqdf_header_bytes);
  if (header[1] == 'Q' && is_one_of(header[2], "EFCD")) return read_uqdf_quote(fields, header[2]);
  if (header[1] == 'A' && is_one_of(header[2], "PHV")) return read_uqdf_status(fields, header[2]);
  return std::nullopt;
}

}  // namespace tapewatch::stocks
