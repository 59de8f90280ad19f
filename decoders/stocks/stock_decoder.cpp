#include "decoders/stocks/stock_decoder.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "decoders/stocks/cta_block.hpp"
#include "decoders/stocks/cta_messages.hpp"
#include "decoders/stocks/uqdf_messages.hpp"

namespace tapewatch::stocks {

void StockDecoder::decode(const Unit& unit, StockLine line, unsigned repeated) {
  if (const Date date = eastern_date(unit.stated); std::exchange(date_, date) != date) restricted_.clear();
  if (ledger_.feed_of(line.id) == Feed::uqdf) return decode_message(unit.bytes, unit, line);

  std::string_view rest = CtaBlock(unit.bytes).messages();
  for (unsigned index = 0; index < unit.messages; ++index) {
    const std::size_t length = rest.size() < 2 ? 0 : load_big<std::uint16_t>(rest.data());
    if (length == 0 || length > rest.size())
      return report(unit, line, unit.messages - index, "the block ends before its messages do");
    if (index >= repeated) decode_message(rest.substr(0, length), unit, line);
    rest.remove_prefix(length);
  }
  if (rest.size() > 1) report(unit, line, 1, "bytes remain after the block's last message");
}

void StockDecoder::decode_message(std::string_view message, const Unit& unit, StockLine line) {
  std::optional<StockNews> news;
  try {
    news = ledger_.feed_of(line.id) == Feed::uqdf ? read_uqdf_message(message) : read_cta_message(message);
  } catch (const Malformed& error) {
    return report(unit, line, 1, error.what());
  }
  // Preferred shares and the like, whose symbols are no tickers here, have no options.
  if (!news || !is_ticker(plain_ticker(news->symbol)))
    return ledger_.skip_messages(unit.source, "other_stock_message");
  publish(std::move(*news), unit, line);
}

void StockDecoder::publish(StockNews news, const Unit& unit, StockLine line) {
  const Feed feed = ledger_.feed_of(line.id);
  const auto send = [&](EventBody&& body) {
    sink_.on_event({unit.stated, unit.source, feed, line.id, Session::regular, std::move(body)});
  };
  std::string symbol(news.symbol);
  std::ranges::replace(symbol, ' ', '.');
  if (!is_ticker(symbol)) symbol = plain_ticker(symbol);
  std::optional<bool>& restricted = news.status.short_sale_restricted;
  if (restricted) {
    const bool has_changed = *restricted ? restricted_.insert(symbol).second : restricted_.erase(symbol) > 0;
    if (!has_changed && feed == Feed::cqs) restricted.reset();
  }
  if (news.status != Status{}) {
    news.status.underlying = symbol;
    send(std::move(news.status));
  }
  if (!news.best) return;
  const bool is_in_lots = date_ < make_date(2025, 11, 3);
  for (const Side side : both_sides) {
    constexpr Quantity round_lot = 100;
    if (std::optional<Level>& level = (*news.best)[side])
      level->size = std::min(level->size * (is_in_lots ? round_lot : 1), max_quantity);
  }
  send(Quote{Stock{symbol}, std::nullopt, *news.best});
}

void StockDecoder::report(const Unit& unit, StockLine line, std::uint64_t count, std::string_view cause) {
  ledger_.counts(line.id, unit.stated).malformed += count;
  ledger_.skip_messages(unit.source, "malformed", count);
  ledger_.damage(unit.source,
                 fmt::format("a message of {}: {}", feed_title(ledger_.feed_of(line.id)), cause));
}

}  // namespace tapewatch::stocks
