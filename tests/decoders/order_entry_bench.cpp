#include "tests/decoders/order_entry_bench.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

namespace tapewatch::test::order_entry {
namespace {

std::string word(const std::string& text) { return text; }
std::string word(const char* text) { return text; }
std::string word(Quantity size) { return std::to_string(size); }
std::string word(Price price) { return "@" + to_string(price); }
std::string word(OrderFlags flags) { return to_string(flags); }
std::string word(const Instrument& instrument) { return to_string(instrument); }
std::string word(const Level& level) { return word(level.size) + word(level.price); }
template <Named Enum>
std::string word(Enum value) {
  return std::string(name(value));
}
template <typename Value>
std::string word(const std::optional<Value>& value) {
  return value ? word(*value) : "";
}

template <typename Value>
std::string labelled(std::string_view label, const Value& value) {
  const std::string text = word(value);
  return text.empty() ? text : fmt::format("{}={}", label, text);
}

template <typename... Values>
std::string words(const Values&... values) {
  std::string line;
  for (const std::string& each : {word(values)...}) line += line.empty() || each.empty() ? each : " " + each;
  return line;
}

std::string line_of(const Order& order) {
  return words(order.member, order.id, order.origin, order.side, order.size, order.instrument, order.price,
               order.tif, order.flags, labelled("stock", order.stock_mark),
               labelled("auction", order.auction_id), labelled("account", order.account));
}
std::string line_of(const Cross& cross) {
  return words(cross.mechanism, line_of(cross.agency), "against", cross.contra_member, cross.contra_id,
               cross.contra_origin, cross.auto_match_price);
}
std::string line_of(const Cancel& cancel) { return words("cancel", cancel.member, cancel.id); }
std::string line_of(const Replace& replace) {
  return words("replace", replace.member, replace.id, "by", replace.new_id, replace.size, replace.price);
}
std::string line_of(const MassCancel& cancel) {
  return words("cancel", cancel.member, cancel.scope, cancel.underlying);
}
std::string line_of(const MakerQuote& quote) {
  return words("quote", quote.member, quote.instrument, labelled("bid", quote.sides.bid),
               labelled("ask", quote.sides.ask), quote.post_only ? "post_only" : "");
}
std::string line_of(const Report& report) {
  return words(report.state, report.member, report.id, report.is_leg ? "leg" : "", report.side, report.size,
               report.instrument, report.price, labelled("trade", report.trade_id),
               labelled("auction", report.auction_id), labelled("text", report.text));
}
std::string line_of(const Gap& gap) {
  return fmt::format("gap of {} from byte {}", gap.count, gap.first_sequence);
}
std::string line_of(const SeriesDefinition& series) {
  return words(Instrument(series.product.value()), "is", Instrument(series.symbol));
}
std::string line_of(const StrategyDefinition& definition) {
  return words(Instrument(definition.id), "is", Instrument(definition.strategy));
}
template <typename Body>
std::string line_of(const Body& /*unused*/) {
  return "not an order-entry event";
}

}  // namespace

std::string summary(const EventBody& body) {
  if (const auto* route = std::get_if<Route>(&body))
    return "to " + to_string(route->venue) + ": " + line_of(route->order);
  return std::visit([](const auto& each) { return line_of(each); }, body);
}

std::string with_soh(std::string_view text) {
  std::string bytes(text);
  std::replace(bytes.begin(), bytes.end(), '|', '\x01');
  return bytes;
}

std::string fix_message(std::string_view fields) {
  const std::string bytes = with_soh(fmt::format("8=FIX.4.2|9={}|{}", fields.size(), fields));
  unsigned sum = 0;
  for (const char byte : bytes) sum += static_cast<unsigned char>(byte);
  return fmt::format("{}10={:03}\x01", bytes, sum % 256);
}

Bench::Bench(const Settings& chosen)
    : settings(chosen),
      ledger([this](const std::string& text) { warnings.push_back(text); }),
      fix(settings, ledger) {
  ledger.add_input("members");
}

Lines Bench::lines() const {
  Lines list;
  for (const Event& event : events) list.push_back(summary(event.body));
  return list;
}

ChannelCounts Bench::counts() const {
  const Accounts accounts = ledger.accounts();
  if (accounts.channels.size() != 1)
    throw std::logic_error(fmt::format("{} channels", accounts.channels.size()));
  return accounts.channels[0].counts;
}

Lines Bench::skips() const {
  Lines list;
  for (const SkipAccount& skip : ledger.accounts().skipped) {
    list.push_back(fmt::format("{} {} {}", name(skip.unit), skip.reason, skip.count));
  }
  return list;
}

}  // namespace tapewatch::test::order_entry
