#include "surveillance/throughs/through_phrases.hpp"

#include <fmt/core.h>

#include "model/text.hpp"
#include "surveillance/alerts/phrases.hpp"
#include "surveillance/throughs/through_lead.hpp"

namespace tapewatch {
namespace {

std::string none_or_only(Quantity size) { return size == 0 ? "none" : fmt::format("only {}", size); }

std::string fate_phrase(const Execution& execution, const PassedQuote& passed) {
  if (passed.routed_size)
    return fmt::format(", and routed ISOs for {} of it", none_or_only(*passed.routed_size));
  if (passed.disposition == Disposition::late_sweep) {
    return fmt::format(", which was not swept until {} later",
                       format_milliseconds(passed.sweeps.back().time - execution.time));
  }
  const std::string swept = none_or_only(passed.level.size - passed.left_size);
  std::string phrase;
  if (!passed.quote.sampled)
    phrase = passed.has_moved ? ", which then moved but stayed better" : ", which was still there just after";
  if (execution.is_iso())
    phrase +=
        fmt::format("{} with {} of it swept", passed.quote.sampled || passed.has_moved ? "," : "", swept);
  return phrase;
}

}  // namespace

std::string executed_phrase(const UnsweptCase& unswept, ExecutionForm form) {
  const Execution& first = unswept.executions.front();
  Quantity size = 0;
  std::optional<Price> worst;
  bool one_price = true;
  for (const Execution& execution : unswept.executions) {
    if (execution.form != form) continue;
    size += execution.traded.size;
    one_price = one_price && execution.price == worst.value_or(execution.price);
    worst = more_aggressive(first.side, worst.value_or(execution.price), execution.price);
  }
  if (!worst) return "";
  const std::string_view range = first.side == Side::buy ? "up to " : "down to ";
  const bool from_order =
      form == ExecutionForm::traded && first.kind == ExecutionKind::iso_prime && first.traded.ticket;
  return fmt::format("{} {} at {}{}{}", size, to_string(first.traded.instrument),
                     from_order ? "a start price of " : "", one_price ? "" : range, to_string(*worst));
}

std::string quote_phrase(const Execution& execution, const PassedQuote& passed) {
  const VenueQuote& quote = passed.quote;
  const Side side = opposite(execution.side);
  const std::string whose = quote.is_nbbo() ? "the national best" : to_string(quote.venue) + "'s";
  const std::string size = passed.level.size > 0 ? fmt::format(" of {}", passed.level.size) : "";
  const std::string where =
      quote.venue_at(side) != quote.venue ? "on " + to_string(quote.venue_at(side)) + ", " : "";
  return fmt::format("{} {}{} at {} ({}{})", whose, quote_side_name(side), size,
                     to_string(passed.level.price), where, age_phrase(execution.time - quote.time));
}

std::string passed_phrase(const UnsweptCase& unswept) {
  const auto quotes = unswept_quotes(unswept);
  const auto [execution, best] = quotes.front();
  std::string phrase = quote_phrase(*execution, *best) + fate_phrase(*execution, *best);
  if (quotes.size() > 1) {
    phrase += ", and through " +
              counted(quotes.size() - 1, fmt::format("other {}", quote_side_name(opposite(execution->side))));
  }
  return best->quote.is_nbbo() ? phrase + "; only the best quote was seen" : phrase;
}

}  // namespace tapewatch
