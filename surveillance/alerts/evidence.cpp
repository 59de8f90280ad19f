#include "surveillance/alerts/evidence.hpp"

#include <fmt/core.h>

#include "model/text.hpp"
#include "surveillance/alerts/phrases.hpp"

namespace tapewatch {
namespace {

std::string quoted_side_phrase(const VenueQuote& quote, Side side) {
  const std::optional<Level>& level = quote.sides[side];
  if (!level) return fmt::format("no {}", quote_side_name(side));
  std::string phrase = fmt::format("{} {}", quote_side_name(side), to_string(level->price));
  if (level->size > 0 || !quote.is_nbbo()) phrase += fmt::format(" x {}", level->size);
  if (quote.venue_at(side) != quote.venue) phrase += " on " + to_string(quote.venue_at(side));
  return quote.firm(side) ? phrase : phrase + " (not firm)";
}

}  // namespace

std::vector<Evidence> window_evidence(const Window& window, std::string start_detail,
                                      std::string end_detail) {
  return {{.time = window.from, .role = "window_start", .detail = std::move(start_detail)},
          {.time = window.to, .role = "window_end", .detail = std::move(end_detail)}};
}

Evidence order_evidence(const Ticket& ticket, Venue home) {
  const Order& order = ticket.order;
  Evidence row{.time = ticket.received,
               .role = "order",
               .detail = ticket_title(ticket),
               .source = ticket.source,
               .instrument = order.instrument,
               .venue = home};
  if (ticket.role == TicketRole::unseen) {
    row.detail += ", known only from the exchange's reports";
    return row;
  }
  row.detail += fmt::format(": {}, {}", order_terms(order), name(order.tif));
  if (const std::string flags = to_string(order.flags); !flags.empty()) row.detail += ", " + flags;
  row.price = order.price;
  row.size = order.size;
  return row;
}

std::vector<Evidence> execution_evidence(const Traded& execution, std::span<const Sighting> sightings) {
  const std::string traded = fmt::format("{} traded {} at {}", to_string(execution.venue), execution.size,
                                         to_string(execution.price));
  Evidence row{.time = execution.time,
               .role = "execution",
               .detail = traded + ", by the model's account",
               .instrument = execution.instrument,
               .venue = execution.venue,
               .price = execution.price,
               .size = execution.size};
  if (sightings.empty()) return {row};

  std::vector<Evidence> rows;
  for (const Sighting& sighting : sightings) {
    row.time = sighting.time;
    row.detail = fmt::format("{}, as shown by {}", traded, feed_title(sighting.feed));
    row.source = sighting.source;
    rows.push_back(row);
  }
  return rows;
}

Evidence quote_evidence(const Instrument& series, const VenueQuote& quote) {
  return {.time = quote.time,
          .role = "quote",
          .detail = fmt::format("{} in {}: {}, {}", to_string(quote.venue), to_string(series),
                                quoted_side_phrase(quote, Side::buy), quoted_side_phrase(quote, Side::sell)),
          .source = quote.source,
          .instrument = series,
          .venue = quote.venue,
          .quote = {quote.firm(Side::buy), quote.firm(Side::sell)}};
}

Evidence omitted_quotes_evidence(const Instrument& series, Venue venue, Timestamp time) {
  return {.time = time,
          .role = "omitted",
          .detail = fmt::format("further quotes of {} in {} not kept", to_string(venue), to_string(series)),
          .instrument = series,
          .venue = venue};
}

void limit_evidence(std::vector<Evidence>& rows, std::size_t limit) {
  if (rows.size() <= limit) return;
  const std::size_t left_out = rows.size() - limit + 1;
  rows.resize(limit);
  if (rows.empty()) return;
  rows.back() = {.time = rows.back().time,
                 .role = "omitted",
                 .detail = counted(left_out, "more row") + " of evidence not kept"};
}

}  // namespace tapewatch
