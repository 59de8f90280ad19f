#include "model/instrument.hpp"

#include <algorithm>
#include <limits>
#include <tuple>

#include <fmt/core.h>

#include "model/error.hpp"
#include "model/overloaded.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

template <typename Id>
std::optional<Id> parse_prefixed_id(std::string_view text, std::string_view prefix) {
  if (!text.starts_with(prefix)) return std::nullopt;
  const auto id = parse_integer(text.substr(prefix.size()));
  if (!id || *id < 0 || *id > std::numeric_limits<std::uint32_t>::max()) return std::nullopt;
  return static_cast<Id>(*id);
}

Security parse_security(std::string_view text) {
  if (const auto option = parse_option_symbol(text)) return *option;
  if (const auto product = parse_prefixed_id<ProductId>(text, "PRODUCT:")) return *product;
  if (is_ticker(text)) return Stock{std::string(text)};
  throw Malformed(in_quotes(text) + " is not an OSI symbol, a ticker or a strategy");
}

/// Whether the text starts as a leg does: a side, a ratio and something more. That tells a leg from
/// the padded symbol of the root B or S, and a slash between legs from the one in BRK/B.
bool starts_with_leg(std::string_view text) {
  if (!text.starts_with("B ") && !text.starts_with("S ")) return false;
  const std::string_view rest = trim(text.substr(2));
  const std::size_t after_ratio = rest.find_first_not_of("0123456789");
  return after_ratio != std::string_view::npos && rest[after_ratio] == ' ';
}

Leg parse_leg(std::string_view text) {
  const std::string_view rest = trim(text.substr(2));
  const std::size_t space = std::min(rest.find(' '), rest.size());
  const auto ratio = parse_integer(rest.substr(0, space));
  if (!ratio || *ratio < 1 || *ratio > Leg::max_ratio) {
    throw Malformed(
        fmt::format("the ratio of leg {} is not between 1 and {}", in_quotes(text), Leg::max_ratio));
  }
  return {parse_security(trim(rest.substr(space))), text[0] == 'B' ? Side::buy : Side::sell, *ratio};
}

Strategy parse_strategy(std::string_view text) {
  Strategy strategy;
  while (!text.empty()) {
    if (strategy.legs.size() == Strategy::max_legs) {
      throw Malformed(fmt::format("a strategy has more than the limit of {} legs", Strategy::max_legs));
    }
    std::size_t end = text.find('/');
    while (end != std::string_view::npos && !starts_with_leg(trim(text.substr(end + 1)))) {
      end = text.find('/', end + 1);
    }
    strategy.legs.push_back(parse_leg(trim(text.substr(0, end))));
    text = end == std::string_view::npos ? "" : trim(text.substr(end + 1));
  }
  return strategy;
}

std::string strategy_text(const Strategy& strategy) {
  std::string text;
  for (const Leg& leg : strategy.legs) {
    text += fmt::format("{}{} {} {}", text.empty() ? "" : " / ", leg.side == Side::buy ? 'B' : 'S', leg.ratio,
                        to_string(to_instrument(leg.security)));
  }
  return text;
}

}  // namespace

Instrument to_instrument(const Security& security) {
  return std::visit([](const auto& each) { return Instrument(each); }, security);
}

std::optional<Security> to_security(const Instrument& instrument) {
  if (const auto* option = std::get_if<OptionSymbol>(&instrument)) return *option;
  if (const auto* product = std::get_if<ProductId>(&instrument)) return *product;
  if (const auto* stock = std::get_if<Stock>(&instrument)) return *stock;
  return std::nullopt;
}

std::vector<Leg> legs_of(const Instrument& instrument) {
  return std::visit(Overloaded{[](std::monostate) { return std::vector<Leg>{}; },
                               [](StrategyId) { return std::vector<Leg>{}; },
                               [](const Strategy& strategy) { return strategy.legs; },
                               [](const auto& security) { return std::vector{Leg{security}}; }},
                    instrument);
}

CanonicalForm canonical_form(const Instrument& instrument) {
  CanonicalForm form{instrument};
  auto* strategy = std::get_if<Strategy>(&form.instrument);
  if (strategy == nullptr || strategy->legs.empty()) return form;
  std::sort(strategy->legs.begin(), strategy->legs.end(), [](const Leg& a, const Leg& b) {
    return std::tie(a.security, a.ratio, a.side) < std::tie(b.security, b.ratio, b.side);
  });
  form.reversed = strategy->legs.front().side == Side::sell;
  for (Leg& leg : strategy->legs) leg.side = form.convert(leg.side);
  return form;
}

std::string to_string(const Instrument& instrument) {
  return std::visit(
      Overloaded{[](std::monostate) { return std::string(); },
                 [](const OptionSymbol& option) { return to_string(option); },
                 [](const Stock& stock) { return stock.ticker; },
                 [](const Strategy& strategy) { return strategy_text(strategy); },
                 [](ProductId id) { return fmt::format("product:{}", static_cast<std::uint32_t>(id)); },
                 [](StrategyId id) { return fmt::format("strategy:{}", static_cast<std::uint32_t>(id)); }},
      instrument);
}

Instrument parse_instrument(std::string_view text) {
  const std::string upper = to_upper(trim(text));
  if (starts_with_leg(upper)) return parse_strategy(upper);
  if (const auto id = parse_prefixed_id<StrategyId>(upper, "STRATEGY:")) return *id;
  return to_instrument(parse_security(upper));
}

}  // namespace tapewatch
