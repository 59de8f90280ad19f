#include "decoders/opra/opra_decoder.hpp"

#include <utility>

#include <fmt/core.h>

#include "decoders/opra/block.hpp"
#include "decoders/opra/bulletins.hpp"
#include "decoders/opra/fields.hpp"
#include "model/conditions.hpp"

namespace tapewatch::opra {
namespace {

constexpr std::size_t unknown_length = SIZE_MAX;

constexpr auto fixed_lengths = [] {
  std::array<std::uint8_t, 256> by_category{};
  by_category['q'] = 29;
  by_category['k'] = 43;
  by_category['a'] = 43;
  by_category['d'] = 30;
  by_category['f'] = 72;
  by_category['Y'] = 27;
  by_category['R'] = 155;
  return by_category;
}();

/// The best bid and offer appended to a quote. The NBBO is computed from the venues' own quotes, so
/// only their length matters.
constexpr auto appendage_lengths = [] {
  std::array<std::uint8_t, 256> by_indicator{};
  for (const char one : std::string_view("CGKMNP")) by_indicator[static_cast<unsigned char>(one)] = 10;
  by_indicator['O'] = 20;
  return by_indicator;
}();

bool is_quote(char category) { return (category == 'q') | (category == 'k'); }

std::size_t quote_length(const char* message) {
  return std::size_t{fixed_lengths[static_cast<unsigned char>(message[1])]} +
         appendage_lengths[static_cast<unsigned char>(message[3])];
}

/// Of the message that starts `rest`, which holds at least its header.
std::size_t message_length(std::string_view rest, unsigned version) {
  const char category = rest[1];
  if (is_quote(category)) return quote_length(rest.data());
  if (const std::size_t fixed = fixed_lengths[static_cast<unsigned char>(category)]; fixed != 0) return fixed;
  if (category != 'C' && category != 'H') return unknown_length;
  if (category == 'H' && version != 5) return message_header_bytes;
  constexpr std::size_t before_text = message_header_bytes + 2;
  return before_text + (rest.size() < before_text ? 0 : load_big<std::uint16_t>(&rest[message_header_bytes]));
}

[[gnu::always_inline]] inline void read_short_quote(const char* message, OptionQuote& quote) {
  constexpr std::uint32_t tenths_to_thousandths = 100;
  const auto field = [&](std::size_t at) -> std::uint32_t { return load_big<std::uint16_t>(message + at); };
  quote.symbol = read_symbol<4>(message + 12, message + 16, field(19) * tenths_to_thousandths);
  quote.bid = field(21) * Price::units_per_cent;
  quote.bid_size = field(23);
  quote.ask = field(25) * Price::units_per_cent;
  quote.ask_size = field(27);
}

[[gnu::always_inline]] inline void read_long_quote(const char* message, OptionQuote& quote) {
  quote.symbol = read_long_symbol(message);
  quote.bid = read_price_units(message + 27, message[26]);
  quote.bid_size = load_big<std::uint32_t>(message + 31);
  quote.ask = read_price_units(message + 35, message[26]);
  quote.ask_size = load_big<std::uint32_t>(message + 39);
  if ((quote.bid_size | quote.ask_size) > Quote::max_option_size)
    throw Malformed("a quote's size is out of range");
}

/// All that the message itself states.
[[gnu::always_inline]] inline void read_quote(const char* message, OptionQuote& quote) {
  message[1] == 'q' ? read_short_quote(message, quote) : read_long_quote(message, quote);
  quote.venue = read_participant(message);
  quote.condition = read_type(message);
}

std::uint64_t root_of_quote_or_trade(const char* message) {
  return message[1] == 'q' ? root_bits<4>(message + 12) : root_bits<5>(message + 12);
}

/// Removes up to `most` whole quotes from the front, for as long as `take` accepts them, and returns how
/// many. Nearly every message ends in this loop, so it does nothing else.
template <typename Take>
[[gnu::noinline, gnu::flatten]] unsigned take_leading_quotes(std::string_view& rest, unsigned most,
                                                             Take take) {
  std::string_view left = rest;
  unsigned count = 0;
  for (; count < most && left.size() >= message_header_bytes && is_quote(left[1]); ++count) {
    const std::size_t length = quote_length(left.data());
    if (length > left.size() || !take(left.data())) break;
    left.remove_prefix(length);
  }
  rest = left;
  return count;
}

Trade read_trade(const char* message) {
  Trade trade{.instrument = read_long_symbol(message),
              .venue = read_participant(message),
              .price = Price::from_units(read_price_units(message + 31, message[30])),
              .size = load_big<std::uint32_t>(message + 26),
              .condition = read_type(message)};
  if (trade.size > max_quantity) throw Malformed("a trade's size is out of range");
  if (const auto id = load_big<std::uint32_t>(message + 35); id != 0) trade.trade_id = std::to_string(id);
  if (cancels_a_print(trade.condition)) trade.action = TradeAction::cancel;
  return trade;
}

bool is_readable_quote_or_trade(const char* message) {
  try {
    if (OptionQuote unused; is_quote(message[1])) {
      read_quote(message, unused);
    } else {
      read_trade(message);
    }
    return true;
  } catch (const Malformed&) {
    return false;
  }
}

}  // namespace

void Decoder::decode(const Unit& block, Line& line, unsigned repeated) {
  const Block header(block.bytes);
  if (block.stated >= day_end_ || block.stated < day_start_) turn_day(block.stated);
  const Context context{block, line, block.stated, header.is_overnight(), evening_};
  if (batched_ + block.messages > batch_size) flush();

  std::string_view rest = header.messages();
  for (unsigned index = 0; index < block.messages; ++index) {
    if (index >= repeated) index += take_routine_quotes(rest, block.messages - index, context);
    if (index == block.messages) break;
    const std::size_t length =
        rest.size() < message_header_bytes ? unknown_length : message_length(rest, header.version());
    if (length > rest.size()) return give_up(rest, index, context);
    const std::string_view message(rest.data(), length);
    rest.remove_prefix(length);
    if (index < repeated || (roots_ != nullptr && passes_over(message.data(), context))) continue;
    try {
      is_quote(message[1]) ? decode_quote(message.data(), context) : decode_other(message, context);
    } catch (const Malformed& error) {
      report(context, index, 1, error.what());
    }
  }
  if (rest.size() > 1) report(context, block.messages, 1, "bytes remain after the block's last message");
}

unsigned Decoder::take_routine_quotes(std::string_view& rest, unsigned most, const Context& context) {
  if (context.session() != Session::regular) return 0;
  if (roots_ == nullptr) {
    auto read = [next = &batch_[batched_], blank = context.blank_quote()](const char* message) mutable {
      try {
        read_quote(message, *next = blank);
      } catch (const Malformed&) {
        return false;  // decode() meets it again, and reports it
      }
      ++next;
      return true;
    };
    const unsigned count = take_leading_quotes(rest, most, read);
    batched_ += count;
    return count;
  }
  if (roots_->checks_unwanted()) return 0;
  const unsigned count = take_leading_quotes(rest, most, [roots = roots_](const char* message) {
    return !roots->wants(root_of_quote_or_trade(message));
  });
  if (count > 0) count_passed_over(count, context);
  return count;
}

bool Decoder::passes_over(const char* message, const Context& context) {
  if ((!is_quote(message[1]) && message[1] != 'a') || context.session() != Session::regular) return false;
  if (roots_->wants(root_of_quote_or_trade(message))) return false;
  if (roots_->checks_unwanted() && !is_readable_quote_or_trade(message)) return false;
  count_passed_over(1, context);
  return true;
}

void Decoder::count_passed_over(unsigned count, const Context& context) {
  passed_over_ += count;
  passed_over_time_ = context.time;
  passed_over_source_ = context.block.source;
}

void Decoder::decode_quote(const char* message, const Context& context) {
  OptionQuote& quote = batch_[batched_] = context.blank_quote();
  read_quote(message, quote);
  if (context.session() == Session::regular) {
    ++batched_;
  } else {
    emit(FeedSink::to_event(quote, {Feed::opra}).body, context);
  }
}

void Decoder::decode_other(std::string_view message, const Context& context) {
  if (message[1] == 'a') return emit(read_trade(message.data()), context);
  const char control = message[1] == 'H' ? message[2] : '\0';
  if (control == 'A' && Block(context.block.bytes).version() == 5) context.line.in_test_cycle = true;
  if (control == 'C') context.line.in_test_cycle = false;
  emit(read_bulletin(message), context);
  if (control == 'B') context.line.in_test_cycle = false;
  // One in the morning ends something other than the trading day.
  if (control == 'J' && context.session() == Session::regular &&
      eastern_time_of_day(context.time) >= std::chrono::hours(12))
    context.line.ended_until = day_end_;
}

void Decoder::emit(EventBody&& body, const Context& context) {
  flush();
  sink_.on_event(
      {context.time, context.block.source, Feed::opra, context.line.id, context.session(), std::move(body)});
}

void Decoder::flush() {
  if (batched_ > 0) sink_.on_quotes({batch_.data(), std::exchange(batched_, 0)}, {Feed::opra});
  if (passed_over_ > 0)
    sink_.on_passed_over(Feed::opra, std::exchange(passed_over_, 0), passed_over_time_, passed_over_source_);
}

void Decoder::turn_day(Timestamp time) {
  flush();
  const Date date = eastern_date(time);
  day_start_ = from_eastern(date, {});
  evening_ = from_eastern(date, std::chrono::hours(18) + std::chrono::minutes(15));
  day_end_ = from_eastern(date + std::chrono::days(1), {});
}

void Decoder::give_up(std::string_view rest, unsigned index, const Context& context) {
  const unsigned lost = context.block.messages - index;
  const unsigned version = Block(context.block.bytes).version();
  if (rest.size() < message_header_bytes || message_length(rest, version) != unknown_length) {
    return report(context, index, lost, "the block ends before its messages do");
  }
  ledger_.skip_messages(context.block.source, "unknown_opra_category", lost);
  ledger_.warn(context.block.source,
               fmt::format("OPRA category {} has no known length, so the last {} of the block cannot be read",
                           in_quotes(rest.substr(1, 1)), counted(lost, "message")));
}

void Decoder::report(const Context& context, unsigned index, std::uint64_t count, std::string_view cause) {
  ledger_.counts(context.line.id, context.time).malformed += count;
  ledger_.skip_messages(context.block.source, "malformed", count);
  ledger_.damage(context.block.source, fmt::format("OPRA message {}: {}", index + 1, cause));
}

}  // namespace tapewatch::opra
