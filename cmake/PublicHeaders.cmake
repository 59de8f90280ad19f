# The headers that are installed. Each is released: it stays here, and keeps what it declares.
set(tapewatch_public_headers
  cli/program.hpp
  engine/market/feed_health.hpp
  engine/market/market_state.hpp
  engine/market/series.hpp
  engine/market/venue_quote.hpp
  engine/outcomes.hpp
  model/conditions.hpp
  model/error.hpp
  model/event.hpp
  model/exchange_record.hpp
  model/instrument.hpp
  model/market_data.hpp
  model/memo.hpp
  model/names.hpp
  model/option_quote.hpp
  model/option_symbol.hpp
  model/order_flow.hpp
  model/price.hpp
  model/settings.hpp
  model/side.hpp
  model/source.hpp
  model/time.hpp
  model/venue.hpp
  surveillance/alerts/alert_desk.hpp
  surveillance/alerts/cancellations.hpp
  surveillance/alerts/evidence.hpp
  surveillance/alerts/exposure.hpp
  surveillance/alerts/score.hpp
  surveillance/auctions/whole_auction.hpp
  surveillance/coverage.hpp
  surveillance/day_review.hpp
  surveillance/day_under_review.hpp
  surveillance/detector.hpp
  surveillance/findings.hpp
  surveillance/registry.hpp
  surveillance/throughs/execution.hpp
  surveillance/timers.hpp)

set(stamp ${PROJECT_BINARY_DIR}/public_headers.checked)
list(JOIN tapewatch_public_headers "|" listed)
add_custom_command(
  OUTPUT ${stamp}
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DLISTED=${listed} -DSTAMP=${stamp}
          -P ${PROJECT_SOURCE_DIR}/cmake/CheckPublicHeaders.cmake
  DEPENDS ${tapewatch_public_headers} cmake/PublicHeaders.cmake
  COMMENT "Checking what the public headers include"
  VERBATIM)
target_sources(tapewatch_cli PRIVATE ${stamp})
