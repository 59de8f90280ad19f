// Every header that version 0.1 installed.

#include "cli/program.hpp"
#include "engine/market/feed_health.hpp"
#include "engine/market/market_state.hpp"
#include "engine/market/series.hpp"
#include "engine/market/venue_quote.hpp"
#include "engine/outcomes.hpp"
#include "model/conditions.hpp"
#include "model/error.hpp"
#include "model/event.hpp"
#include "model/exchange_record.hpp"
#include "model/instrument.hpp"
#include "model/market_data.hpp"
#include "model/memo.hpp"
#include "model/names.hpp"
#include "model/option_quote.hpp"
#include "model/option_symbol.hpp"
#include "model/order_flow.hpp"
#include "model/price.hpp"
#include "model/settings.hpp"
#include "model/side.hpp"
#include "model/source.hpp"
#include "model/time.hpp"
#include "model/venue.hpp"
#include "surveillance/alerts/alert_desk.hpp"
#include "surveillance/alerts/cancellations.hpp"
#include "surveillance/alerts/evidence.hpp"
#include "surveillance/alerts/exposure.hpp"
#include "surveillance/alerts/score.hpp"
#include "surveillance/auctions/whole_auction.hpp"
#include "surveillance/coverage.hpp"
#include "surveillance/day_review.hpp"
#include "surveillance/day_under_review.hpp"
#include "surveillance/detector.hpp"
#include "surveillance/findings.hpp"
#include "surveillance/registry.hpp"
#include "surveillance/throughs/execution.hpp"
#include "surveillance/timers.hpp"

// Released names that nothing in the tree uses.
static_assert(tapewatch::is_leg_print('f') && !tapewatch::is_leg_print('S'));

// Callers may have stored these numbers.
static_assert(static_cast<int>(tapewatch::Feed::events) == 7);
static_assert(static_cast<int>(tapewatch::Disposition::unswept) == 5);
static_assert(
    std::is_same_v<std::variant_alternative_t<16, tapewatch::EventBody>, tapewatch::BookOrderClosed>);
