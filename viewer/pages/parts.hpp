#pragma once

#include <functional>
#include <span>

#include "db/published_run.hpp"
#include "db/read/stored_alert.hpp"
#include "viewer/html/widgets.hpp"
#include "viewer/pages/links.hpp"

// What several pages show in the same way.

namespace tapewatch::viewer {

inline constexpr std::string_view reading_note =
    "Times are Eastern. An alert is a lead for an analyst, not a finding.";

/// The title, under a line that says what kind of page it is.
Markup page_heading(const Markup& kicker, std::string_view title);

/// "ISO trade-through". A detector from outside the tree goes by its name.
std::string detector_title(std::string_view detector);
Markup status_badge(ReviewStatus status);
/// "unreviewed" until its first review.
Markup status_badge(const StoredAlert& alert);
/// Its summary, and a mark if confidence in it is low.
Markup alert_summary(const StoredAlert& alert, const Markup& summary);

/// "opra.pcap, record 12"
Markup source_text(const StoredSource& source);
/// "BD1, order 7" or "MM1, quote"
Markup party_text(const Links& links, std::string_view member, std::string_view order_id, Timestamp time);
/// "1.65 / 1.85"
std::string market_text(const PriceRange& market);
/// The time of day, with the date if it is another one.
Markup time_on(Date date, Timestamp time);
/// For the times of people's actions.
inline Timestamp to_the_second(Timestamp time) { return std::chrono::floor<std::chrono::seconds>(time); }

/// Nothing for the main label.
Markup what_if_warning(std::string_view label);
/// Says so if the run is a what-if, a part of a day, or superseded.
Markup run_warnings(const Links& links, const StoredRun& run);
/// Nothing if no book was crossed at many of its prints.
Markup crossed_books_warning(const PublishedRun& run);
/// The closing line of a page: which run it shows, and what identifies that run.
Markup provenance(const Links& links, const StoredRun& run);

Table alert_table(const Links& links, std::span<const StoredAlert> alerts);
Table auction_table(const Links& links, std::span<const StoredAuction> auctions);
/// The largest first, up to `most_rows`. `title_of` writes each key.
Markup count_table(std::string_view heading, const std::map<std::string, std::int64_t>& counts,
                   std::size_t most_rows, const std::function<Markup(const std::string&)>& title_of);

}  // namespace tapewatch::viewer
