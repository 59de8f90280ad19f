#include "decoders/fix/instruments.hpp"

#include "decoders/fix/values.hpp"
#include "model/text.hpp"

namespace tapewatch::fix {
namespace {

/// ISO 10962: an option's code starts with O and its right, a stock's with E.
Right read_cfi_right(Fields fields, Tag tag) {
  const std::string_view code = fields.required(tag);
  if (code.starts_with("OC")) return Right::call;
  if (code.starts_with("OP")) return Right::put;
  refuse(tag, code, "the CFI code of a call or a put");
}

Right read_right(Fields fields) {
  if (!fields.has(Tag::put_or_call) && fields.has(Tag::cfi_code))
    return read_cfi_right(fields, Tag::cfi_code);
  return read_code<Right>(fields, Tag::put_or_call, "0 (put) or 1 (call)",
                          {{"0", Right::put}, {"1", Right::call}});
}

Date read_expiry(Fields fields) {
  if (!fields.has(Tag::expiry_day) && fields.has(Tag::expiry_date))
    return read_date(fields, Tag::expiry_date);
  const std::string_view text = fields.required(Tag::expiry_month);
  if (text.size() == 8) return read_date(fields, Tag::expiry_month);
  const auto month = static_cast<int>(text.size() == 6 ? parse_integer(text).value_or(0) : 0);
  if (month <= 0) refuse(Tag::expiry_month, text, "a month like 202304");
  return make_date(month / 100, month % 100, static_cast<int>(read_quantity(fields, Tag::expiry_day, 31)));
}

/// Whether it is too long for a ticker, and ends as an OSI symbol does.
bool is_whole_symbol(std::string_view text) {
  constexpr std::size_t strike_digits = 8;
  constexpr std::size_t shortest = 16;
  return text.size() >= shortest && is_one_of(text.substr(text.size() - strike_digits - 1, 1), "CPcp");
}

OptionSymbol read_whole_symbol(Fields fields, Tag symbol, Tag strike) {
  const std::optional<OptionSymbol> series = parse_option_symbol(fields[symbol]);
  if (!series) refuse(symbol, fields[symbol], "an OSI symbol");
  refuse_four_digit_year(*series);
  if (fields.has(strike) && read_price(fields, strike) != series->strike())
    refuse(strike, fields[strike], "the strike of " + to_string(*series));
  return *series;
}

Security read_leg_security(Fields leg) {
  const std::string_view symbol = leg.required(Tag::leg_symbol);
  if (is_whole_symbol(symbol)) return read_whole_symbol(leg, Tag::leg_symbol, Tag::leg_strike);
  if (!leg[Tag::leg_cfi_code].starts_with('E')) {
    const Right right = read_cfi_right(leg, Tag::leg_cfi_code);
    const Date expiry = read_date(leg, Tag::leg_expiry);
    return OptionSymbol(symbol, expiry, right, read_price(leg, Tag::leg_strike));
  }
  if (!is_ticker(symbol)) refuse(Tag::leg_symbol, symbol, "a ticker");
  return Stock{std::string(symbol)};
}

StockMark read_stock_mark(Fields leg) {
  return read_code<StockMark>(
      leg, Tag::leg_side, "a sale",
      {{"2", StockMark::long_sale}, {"5", StockMark::short_sale}, {"6", StockMark::short_exempt}});
}

Product product_of_legs(Fields fields) {
  Product product = Product::unstated;
  for (const auto& [tag, value] : fields) {
    if (tag == Tag::leg_cfi_code && !value.starts_with('O') && !value.starts_with('E')) return Product::other;
    if (tag == Tag::leg_strike || (tag == Tag::leg_symbol && is_whole_symbol(value)) ||
        (tag == Tag::leg_cfi_code && value.starts_with('O')))
      product = Product::option;
  }
  return product;
}

}  // namespace

Product product_of(Fields fields) {
  const std::string_view type = fields[Tag::security_type];
  if (type == "OPT") return Product::option;
  if (fields.has(Tag::leg_count)) {
    const Product product = product_of_legs(fields);
    if (product != Product::unstated) return product;
  }
  const std::string_view cfi_code = fields[Tag::cfi_code];
  const bool is_stock = type == "CS" || cfi_code.starts_with('E');
  if (is_stock && fields[Tag::multileg_reporting] == "2") return Product::option;
  // A mass cancel says ALL for simple and complex orders together.
  if (!type.empty()) return type == "MLEG" || type == "ALL" ? Product::option : Product::other;
  if (fields.has(Tag::strike) || fields.has(Tag::put_or_call) || is_whole_symbol(fields[Tag::symbol]) ||
      is_one_of(fields[Tag::multileg_reporting], "23") || cfi_code.starts_with('O')) {
    return Product::option;
  }
  return cfi_code.empty() ? Product::unstated : Product::other;
}

bool names_series(Fields fields) {
  if (is_whole_symbol(fields[Tag::symbol])) return true;
  return fields.has(Tag::symbol) && fields.has(Tag::strike) &&
         (fields.has(Tag::expiry_month) || fields.has(Tag::expiry_date));
}

OptionSymbol read_series(Fields fields) {
  if (is_whole_symbol(fields[Tag::symbol])) return read_whole_symbol(fields, Tag::symbol, Tag::strike);
  return {fields.required(Tag::symbol), read_expiry(fields), read_right(fields),
          read_price(fields, Tag::strike)};
}

ListedLegs read_legs(Fields fields) {
  const std::vector<Fields> entries = fields.group(Tag::leg_count, Strategy::max_legs);
  ListedLegs listed;
  listed.strategy.legs.reserve(entries.size());
  for (const Fields entry : entries) {
    Leg& leg = listed.strategy.legs.emplace_back();
    leg.security = read_leg_security(entry);
    leg.side = read_side(entry, Tag::leg_side);
    leg.ratio = read_quantity(entry, Tag::leg_ratio, Leg::max_ratio);
    if (leg.is_stock() && leg.side == Side::sell) listed.stock_mark = read_stock_mark(entry);
  }
  return listed;
}

}  // namespace tapewatch::fix
