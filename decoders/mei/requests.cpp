#include "decoders/mei/requests.hpp"

#include <array>
#include <cassert>
#include <limits>

#include "decoders/mei/values.hpp"
#include "decoders/miax/definitions.hpp"

namespace tapewatch::mei {
namespace {

/// The length of an entry of a bulk quote, which tells its layout.
enum class QuoteEntry : std::uint8_t { bare = 13, with_mask = 15, with_flags = 16 };

QuoteEntry quote_entry_of(std::size_t bytes, std::size_t count, Venue home) {
  for (const QuoteEntry entry : {QuoteEntry::with_flags, QuoteEntry::with_mask}) {
    if (bytes == count * static_cast<std::size_t>(entry)) return entry;
  }
  return home == Venue::miax ? QuoteEntry::with_mask : QuoteEntry::with_flags;
}

struct QuotedSide {
  ProductId product{};
  bool post_only = false;
  Level level;
  Side side = Side::buy;
  std::uint8_t mask = 0;
};

[[gnu::flatten]] QuotedSide read_quoted_side(FieldReader& fields, QuoteEntry entry) {
  QuotedSide quoted{ProductId{fields.integer<std::uint32_t>()},
                    entry == QuoteEntry::with_flags && (fields.integer<std::uint8_t>() & 1) != 0,
                    {miax::read_price(fields), miax::read_size(fields)},
                    miax::read_side(fields)};
  const std::string_view reserved = fields.bytes(entry == QuoteEntry::bare ? 0 : 2);
  if (entry == QuoteEntry::with_mask) quoted.mask = static_cast<std::uint8_t>(reserved[0]);
  return quoted;
}

bool completes(const QuotedSide& quoted, const MakerQuote& quote) {
  return !quote.sides[quoted.side] && quote.post_only == quoted.post_only && quote.mask == quoted.mask;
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
std::optional<EventBody> read_equote(FieldReader& fields, const RequestHeader& header) {
  constexpr bool complex = std::is_same_v<Id, StrategyId>;
  const auto& [id, member, sent] = header;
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

char read_choice(FieldReader& fields, std::string_view choices) {
  const char code = fields.letter();
  if (choices.find(code) == std::string_view::npos) refuse(code, "Y or N");
  return code;
}

}  // namespace

RequestHeader read_request_header(FieldReader& fields, std::string_view type) {
  RequestHeader header{read_id(fields), read_mpid(fields)};
  if (type[0] >= 'a') header.sent = Timestamp(Duration(fields.integer<std::int64_t>()));
  return header;
}

void read_quotes(FieldReader& fields, const RequestHeader& header, std::string_view type, Venue home,
                 std::vector<Event>& events) {
  const auto count = fields.integer<std::uint8_t>();
  fields.skip(type == "qq" ? 32 : type == "qm" ? 4 : 0);
  const QuoteEntry entry = type == "QM" ? QuoteEntry::bare : quote_entry_of(fields.remaining(), count, home);
  // Each event's product, apart from the events, which are too large to search.
  std::array<ProductId, std::numeric_limits<std::uint8_t>::max()> products;
  assert(events.empty());
  for (int number = 0; number < count; ++number) {
    const QuotedSide quoted = read_quoted_side(fields, entry);
    std::size_t after = events.size();
    while (after > 0 && products[after - 1] != quoted.product) --after;
    MakerQuote* quote = after > 0 ? &std::get<MakerQuote>(events[after - 1].body) : nullptr;
    if (quote == nullptr || !completes(quoted, *quote)) {
      products[events.size()] = quoted.product;
      quote = &events.emplace_back().body.emplace<MakerQuote>();
      quote->member = header.member;
      quote->instrument.emplace<ProductId>(quoted.product);
      quote->post_only = quoted.post_only;
      quote->mask = quoted.mask;
    }
    quote->sides[quoted.side].emplace(Level{quoted.level.price, quoted.level.size});
  }
}

std::optional<EventBody> read_simple_equote(FieldReader& fields, const RequestHeader& header) {
  return read_equote<ProductId>(fields, header);
}

std::optional<EventBody> read_complex_equote(FieldReader& fields, const RequestHeader& header) {
  return read_equote<StrategyId>(fields, header);
}

MassCancel read_quote_cancel(FieldReader& fields, const RequestHeader& header) {
  return {header.member, MassCancelScope::simple_quotes, std::string(fields.text(11))};
}

std::vector<MassCancel> read_liquidity_cancel(FieldReader& fields, const RequestHeader& header) {
  const MassCancel all_simple = read_quote_cancel(fields, header);
  const auto of = [&](MassCancelScope scope) {
    return MassCancel{all_simple.member, scope, all_simple.underlying};
  };
  const char simple = read_choice(fields, "YNQS");
  const bool complex = read_choice(fields, "YN") == 'Y';
  if (simple == 'Y') return {complex ? of(MassCancelScope::quotes) : all_simple};
  std::vector<MassCancel> cancels;
  if (simple != 'N') cancels.push_back(of(MassCancelScope::standing_quotes));
  if (simple == 'S') cancels.back().mask = fields.integer<std::uint8_t>();
  if (complex) cancels.push_back(of(MassCancelScope::complex_quotes));
  return cancels;
}

}  // namespace tapewatch::mei
