#include "decoders/mei/requests.hpp"

#include <algorithm>

#include "decoders/mei/values.hpp"
#include "decoders/miax/definitions.hpp"

namespace tapewatch::mei {
namespace {

struct RequestHeader {
  std::string client_id;
  std::string member;
};

RequestHeader read_request_header(FieldReader& fields) {
  RequestHeader header{read_id(fields), read_mpid(fields)};
  fields.skip(8);  // the member's own clock
  return header;
}

void add_quote_side(FieldReader& fields, const std::string& member, std::vector<MakerQuote>& quotes) {
  const ProductId product{fields.integer<std::uint32_t>()};
  const bool post_only = (fields.integer<std::uint8_t>() & 1) != 0;
  const Level level{miax::read_price(fields), miax::read_size(fields)};
  const Side side = miax::read_side(fields);
  fields.skip(2);

  const auto latest = std::find_if(quotes.rbegin(), quotes.rend(), [&](const MakerQuote& quote) {
    return std::get<ProductId>(quote.instrument) == product;
  });
  const bool completes = latest != quotes.rend() && !latest->sides[side] && latest->post_only == post_only;
  MakerQuote& quote = completes ? *latest : quotes.emplace_back(MakerQuote{member, product, {}, post_only});
  quote.sides[side] = level;
}

std::optional<StockMark> read_stock_short(FieldReader& fields) {
  switch (const char code = fields.letter()) {
    case ' ':
    case '\0':
      return std::nullopt;
    case 'N':
      return StockMark::long_sale;
    case 'Y':
      return StockMark::short_sale;
    case 'E':
      return StockMark::short_exempt;
    default:
      refuse(code, "a short-sale mark");
  }
}

TimeInForce equote_time_in_force(char type) {
  switch (type) {
    case 'A':
      return TimeInForce::aoc;
    case 'I':
    case 'S':
      return TimeInForce::ioc;
    case 'O':
      return TimeInForce::opening;
    default:
      refuse(type, "an eQuote type");
  }
}

/// `Id` is ProductId for a simple eQuote, and StrategyId for a complex one.
template <typename Id>
std::optional<EventBody> read_equote(FieldReader& fields) {
  constexpr bool complex = std::is_same_v<Id, StrategyId>;
  const auto [id, member] = read_request_header(fields);
  const Id instrument{fields.integer<std::uint32_t>()};
  const char action = fields.letter();
  const char type = fields.letter();
  const std::string event_id = read_optional_id(fields);
  const std::string target_id = read_id(fields);
  if (action == 'C') return Cancel{target_id, member};

  const Price price = complex ? miax::read_net_price(fields) : miax::read_price(fields);
  const Quantity size = miax::read_size(fields);
  if (size == 0) throw Malformed("the size is zero");
  if (action == 'R') return Replace{target_id, member, id, price, size};
  if (action != 'N') refuse(action, "an eQuote action");
  if (type == 'F') return std::nullopt;

  Order order{.id = id,
              .member = member,
              .origin = Origin::market_maker,
              .instrument = instrument,
              .side = miax::read_side(fields),
              .size = size,
              .price = price,
              .tif = equote_time_in_force(type),
              .flags = {OrderFlag::equote}};
  if (type == 'S') order.flags.set(OrderFlag::iso);
  if (type == 'A') order.auction_id = event_id;
  if (complex) order.stock_mark = read_stock_short(fields);
  return order;
}

bool read_choice(FieldReader& fields, std::string_view yes) {
  const char code = fields.letter();
  if (code != 'N' && yes.find(code) == std::string_view::npos) refuse(code, "Y or N");
  return code != 'N';
}

}  // namespace

std::vector<MakerQuote> read_quotes(FieldReader& fields) {
  const std::string member = read_request_header(fields).member;
  const auto count = fields.integer<std::uint8_t>();
  fields.skip(32);
  std::vector<MakerQuote> quotes;
  quotes.reserve(count);
  for (int entry = 0; entry < count; ++entry) add_quote_side(fields, member, quotes);
  return quotes;
}

std::optional<EventBody> read_simple_equote(FieldReader& fields) { return read_equote<ProductId>(fields); }

std::optional<EventBody> read_complex_equote(FieldReader& fields) { return read_equote<StrategyId>(fields); }

MassCancel read_quote_cancel(FieldReader& fields) {
  MassCancel cancel{read_request_header(fields).member, MassCancelScope::simple_quotes};
  cancel.underlying = fields.text(11);
  return cancel;
}

std::optional<MassCancel> read_liquidity_cancel(FieldReader& fields) {
  MassCancel cancel = read_quote_cancel(fields);
  // Q spares simple eQuotes, which the model cannot do.
  const bool simple = read_choice(fields, "YQ");
  const bool complex = read_choice(fields, "Y");
  if (!simple && !complex) return std::nullopt;
  if (complex) cancel.scope = simple ? MassCancelScope::quotes : MassCancelScope::complex_quotes;
  return cancel;
}

}  // namespace tapewatch::mei
