#include "decoders/opra/opra_decoder.hpp"

#include <utility>

#include <fmt/core.h>

#include "decoders/opra/block.hpp"
#include "decoders/opra/bulletins.hpp"
#include "decoders/opra/messages.hpp"
#include "decoders/opra/thin_block.hpp"
#include "model/conditions.hpp"

namespace tapewatch::opra {
namespace {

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
  if (block.is_thin) return decode_thin(context, repeated);

  std::string_view rest = header.messages();
  for (unsigned index = 0; index < block.messages; ++index) {
    if (index >= repeated) index += take_routine_quotes(rest, block.messages - index, context);
    if (index == block.messages) break;
    const std::size_t length = message_length(rest, header.version());
    if (length > rest.size()) return give_up(rest, index, context);
    const std::string_view message(rest.data(), length);
    rest.remove_prefix(length);
    if (index >= repeated) decode_message(message, index, context);
  }
  if (rest.size() > 1) report(context, block.messages, 1, "bytes remain after the block's last message");
}

void Decoder::decode_message(std::string_view message, unsigned index, const Context& context) {
  if (roots_ != nullptr && passes_over(message.data(), context)) return;
  try {
    is_quote(message[1]) ? decode_quote(message.data(), context) : decode_other(message, context);
  } catch (const Malformed& error) {
    report(context, index, 1, error.what());
  }
}

void Decoder::decode_thin(const Context& context, unsigned repeated) {
  const ThinBlock block(context.block.bytes);
  KeptQuotes run{context.time,      context.block.source, context.line.id,
                 context.session(), block.row(),          repeated};
  const auto hand_over_until = [&](unsigned end) {
    if (end <= run.first) return;
    flush();
    run.end = end;
    sink_.on_kept_quotes(run);
  };
  for (std::string_view rest = block.other_messages(); !rest.empty();) {
    const auto [index, message] = ThinBlock::take_other_message(rest, block.version());
    if (index < run.first) continue;
    hand_over_until(index);
    run.first = index + 1;
    decode_message(message, index, context);
  }
  hand_over_until(context.block.messages);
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
