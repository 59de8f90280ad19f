#include "samples/simulator/wire/opra_line.hpp"

#include <algorithm>

#include "samples/simulator/wire/bytes.hpp"

namespace tapewatch::encode {
namespace {

constexpr std::size_t opra_block_limit = 1000;
constexpr std::size_t opra_header_bytes = 21;
/// A long quote with both appendages.
constexpr std::size_t longest_opra_message = 63;
constexpr Venue opra_itself{'O'};
/// The denominator code for a Price's four decimals.
constexpr char four_decimals = 'D';
constexpr std::int64_t units_per_dime = 10 * Price::units_per_cent;

void put_opra_root(std::string& out, const OptionSymbol& symbol, int width) {
  constexpr int stored = OptionSymbol::max_root_length;
  assert((symbol.root_bits() & 0xff) == ' ');
  for (int i = 1; i <= width; ++i) out.push_back(static_cast<char>(symbol.root_bits() >> 8 * (stored - i)));
}

void put_opra_expiry(std::string& out, const OptionSymbol& symbol) {
  const std::chrono::year_month_day expiry(symbol.expiry());
  const unsigned january = symbol.right() == Right::call ? unsigned{'A'} : unsigned{'M'};
  put_big<std::uint8_t>(out, january + unsigned{expiry.month()} - 1);
  put_big<std::uint8_t>(out, unsigned{expiry.day()});
  put_big<std::uint8_t>(out, int{expiry.year()} - 2000);
}

void put_long_series(std::string& out, const OptionSymbol& symbol) {
  put_opra_root(out, symbol, 5);
  put_reserved(out, 1);
  put_opra_expiry(out, symbol);
  out.push_back(four_decimals);
  put_big<std::uint32_t>(out, symbol.strike().units());
}

bool fits_short_quote(const OptionQuote& quote) {
  const auto fits = [](std::int64_t value, std::int64_t step) {
    return value % step == 0 && value / step <= 0xffff;
  };
  const bool has_short_root = (quote.symbol.root_bits() >> 8 & 0xff) == ' ';
  return has_short_root && fits(quote.symbol.strike().units(), units_per_dime) &&
         fits(quote.bid, Price::units_per_cent) && fits(quote.ask, Price::units_per_cent) &&
         std::max(quote.bid_size, quote.ask_size) <= 0xffff;
}

void put_short_quote(std::string& out, const OptionQuote& quote) {
  put_opra_root(out, quote.symbol, 4);
  put_opra_expiry(out, quote.symbol);
  put_big<std::uint16_t>(out, quote.symbol.strike().units() / units_per_dime);
  put_big<std::uint16_t>(out, quote.bid / Price::units_per_cent);
  put_big<std::uint16_t>(out, quote.bid_size);
  put_big<std::uint16_t>(out, quote.ask / Price::units_per_cent);
  put_big<std::uint16_t>(out, quote.ask_size);
}

void put_long_quote(std::string& out, const OptionQuote& quote) {
  put_long_series(out, quote.symbol);
  out.push_back(four_decimals);
  for (const std::uint32_t field : {quote.bid, quote.bid_size, quote.ask, quote.ask_size}) {
    put_big<std::uint32_t>(out, field);
  }
}

char appendage_indicator(const OpraAppendages& best) {
  if (best.bid) return best.ask ? 'O' : 'M';
  return best.ask ? 'C' : 'A';
}

}  // namespace

OpraLine::OpraLine(int number, OpraVersion version) : number_(number), version_(version) {
  assert(number >= 1 && number <= count);
}

Address OpraLine::group(Stream stream) const {
  const std::uint8_t network = stream == Stream::a ? 204 : 206;
  return {{224, 0, network, static_cast<std::uint8_t>(number_)},
          static_cast<std::uint16_t>(45'000 + number_)};
}

bool OpraLine::has_room() const {
  return opra_header_bytes + body_.size() + longest_opra_message <= opra_block_limit;
}

void OpraLine::add(const OptionQuote& quote, const OpraAppendages& best) {
  const bool is_short = fits_short_quote(quote);
  begin_message(quote.venue, is_short ? 'q' : 'k', quote.condition, appendage_indicator(best));
  is_short ? put_short_quote(body_, quote) : put_long_quote(body_, quote);
  for (const Side side : both_sides) {
    if (!best[side]) continue;
    body_.push_back(static_cast<char>(best[side]->venue));
    body_.push_back(four_decimals);
    put_big<std::uint32_t>(body_, best[side]->price.units());
    put_big<std::uint32_t>(body_, best[side]->size);
  }
}

void OpraLine::add(const Trade& trade) {
  begin_message(trade.venue, 'a', trade.condition, ' ');
  put_long_series(body_, std::get<OptionSymbol>(trade.instrument));
  put_big<std::uint32_t>(body_, trade.size);
  body_.push_back(four_decimals);
  put_big<std::uint32_t>(body_, trade.price.units());
  put_reserved(body_, 8);
}

// Version 6 numbers messages, and version 5 blocks.
std::string_view OpraLine::seal(Timestamp time) {
  assert(!empty());
  const std::uint32_t first = last_sequence_ + 1;
  last_sequence_ += version_ == OpraVersion::six ? messages_ : 1;
  return finish_block(first, time);
}

std::string_view OpraLine::control(OpraControl type, Timestamp time) {
  assert(empty());
  begin_message(opra_itself, 'H', static_cast<char>(type), ' ');
  if (version_ == OpraVersion::five) put_big<std::uint16_t>(body_, 0);  // the length of its text
  if (type == OpraControl::start_of_day) last_sequence_ = 0;
  return type == OpraControl::end_of_day ? seal(time) : finish_block(last_sequence_, time);
}

void OpraLine::begin_message(Venue participant, char category, char type, char indicator) {
  assert(has_room());
  ++messages_;
  const std::array<char, 12> header{static_cast<char>(participant), category, type, indicator};
  body_.append(header.data(), header.size());
}

std::string_view OpraLine::finish_block(std::uint32_t sequence, Timestamp time) {
  if ((opra_header_bytes + body_.size()) % 2 != 0) put_reserved(body_, 1);
  const auto second = std::chrono::floor<std::chrono::seconds>(time);
  block_.assign(1, static_cast<char>(version_));
  put_big<std::uint16_t>(block_, opra_header_bytes + body_.size());
  block_.append("O ");      // not a retransmission
  put_reserved(block_, 1);  // the regular session
  put_big<std::uint32_t>(block_, sequence);
  put_big<std::uint8_t>(block_, messages_);
  put_big<std::uint32_t>(block_, second.time_since_epoch().count());
  put_big<std::uint32_t>(block_, (time - second).count());
  put_reserved(block_, 2);
  block_.append(body_);
  unsigned sum = 0;
  for (const char byte : block_) sum += static_cast<std::uint8_t>(byte);
  patch_big<std::uint16_t>(block_, opra_header_bytes - 2, sum & 0xffff);
  body_.clear();
  messages_ = 0;
  return block_;
}

}  // namespace tapewatch::encode
