#pragma once

#include <iterator>
#include <span>
#include <string>
#include <vector>

#include "surveillance/alerts/cancellations.hpp"
#include "surveillance/findings.hpp"

namespace tapewatch {

/// The stretch of time that an alert judges, and the moment in it that matters most.
struct Window {
  Timestamp from;
  Timestamp at;
  Timestamp to;
};

template <typename Row>
void append(std::vector<Row>& rows, std::vector<Row> more) {
  rows.insert(rows.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

/// A "window_start" and a "window_end" row.
std::vector<Evidence> window_evidence(const Window& window, std::string start_detail, std::string end_detail);

Evidence order_evidence(const Ticket& ticket, Venue home);

/// One "execution" row for each message that shows it, or one without a source if it is only modelled.
std::vector<Evidence> execution_evidence(const Traded& execution, std::span<const Sighting> sightings);

Evidence quote_evidence(const Instrument& series, const VenueQuote& quote);

/// An "omitted" row: from `time` to its next "quote" row, the venue's quotes are not all shown.
Evidence omitted_quotes_evidence(const Instrument& series, Venue venue, Timestamp time);

/// Keeps the first rows. If any had to go, the last of the `limit` says how many.
void limit_evidence(std::vector<Evidence>& rows, std::size_t limit);

}  // namespace tapewatch
