#include "decoders/stocks/cta_messages.hpp"

#include "model/conditions.hpp"

namespace tapewatch::stocks {
namespace {

bool read_cta_restriction(FieldReader& fields) { return is_one_of(fields.letter(), "ACE"); }

std::optional<Level> read_cta_appendage(FieldReader& fields, bool is_long) {
  fields.skip(is_long ? 2 : 1);  // participant, and quote condition
  const std::optional<Level> level = is_long ? read_long_level(fields) : read_short_level(fields);
  fields.skip(is_long ? 4 : 0);  // MPID
  return level;
}

/// From the indicator that ends a quote.
std::optional<Bbo> read_cta_best(FieldReader& fields, const Bbo& own) {
  const char indicator = fields.letter();
  if (is_one_of(indicator, "A ")) return std::nullopt;
  if (indicator == 'G') return own;
  if (indicator == 'O') return Bbo{};
  if (!is_one_of(indicator, "UT")) refuse_code(indicator, "an NBBO indicator");
  return Bbo{read_cta_appendage(fields, indicator == 'U'), read_cta_appendage(fields, indicator == 'U')};
}

StockNews read_cqs_short_quote(FieldReader& fields) {
  StockNews news{fields.text(5)};
  const Bbo own{read_short_level(fields), read_short_level(fields)};
  fields.skip(1);  // listing market
  news.best = read_cta_best(fields, own);
  return news;
}

StockNews read_cqs_long_quote(FieldReader& fields, bool is_special) {
  StockNews news{fields.text(11)};
  fields.skip(2);  // instrument type, quote condition
  const char status = fields.letter();
  const Bbo own{read_long_level(fields), read_long_level(fields)};
  if (is_special) {
    fields.skip(55);
  } else {
    fields.skip(16);  // retail, settlement, market, MPID, FINRA, second time
    news.status.short_sale_restricted = read_cta_restriction(fields);
    fields.skip(5);  // listing market, financial status, and three flags
  }
  if (status == '0') {
    news.status.band_low = own.bid.value_or(Level{}).price;
    news.status.band_high = own.ask.value_or(Level{}).price;
    return news;
  }
  if (is_one_of(status, "MT")) news.status.state = status == 'M' ? TradingState::halted : TradingState::open;
  news.best = read_cta_best(fields, own);
  return news;
}

StockNews read_cts_status(FieldReader& fields) {
  StockNews news{fields.text(11)};
  fields.skip(9);  // instrument type, last price
  FieldReader bands(fields.bytes(16));
  fields.skip(8);  // imbalances
  const char status = fields.letter();
  fields.skip(1);  // reason
  news.status.short_sale_restricted = read_cta_restriction(fields);
  if (is_one_of(status, "23")) news.status.state = status == '2' ? TradingState::halted : TradingState::open;
  if (status == 'F') {
    news.status.band_high = read_long_price(bands);
    news.status.band_low = read_long_price(bands);
  }
  return news;
}

}  // namespace

std::optional<StockNews> read_cta_message(std::string_view message) {
  FieldReader fields(message);
  fields.skip(2);  // length
  const std::string_view type = fields.bytes(2);
  fields.skip(22);  // participant, its time, and ids
  if (type == "QQ") return read_cqs_short_quote(fields);
  if (type == "QL" || type == "QS") return read_cqs_long_quote(fields, type == "QS");
  if (type == "TS") return read_cts_status(fields);
  return std::nullopt;
}

}  // namespace tapewatch::stocks
