#include "viewer/pages/auction_page.hpp"

#include <fmt/core.h>

#include "db/timeline/unfilled.hpp"
#include "engine/citations.hpp"
#include "surveillance/alerts/phrases.hpp"
#include "viewer/charts/ladder_chart.hpp"
#include "viewer/charts/response_chart.hpp"
#include "viewer/pages/allocation_tables.hpp"
#include "viewer/pages/parts.hpp"

namespace tapewatch::viewer {
namespace {

std::string auction_in_a_sentence(const StoredAuction& auction) {
  const std::string ending =
      auction.end_reason == EndReason::timer
          ? "ran its full " + format_milliseconds(auction.timer)
          : fmt::format("was cut short by the {} after {} of its {}", name(auction.end_reason),
                        format_milliseconds(auction.end - auction.start), format_milliseconds(auction.timer));
  return fmt::format(
      "{} sought to {} {} of {}, starting at {}. The auction {}, and {} traded in it{}.",
      auction.member.empty() ? "An unnamed member" : auction.member, name(auction.side), number(auction.size),
      auction.instrument, to_string(auction.start_price), ending, number(auction.filled),
      auction.cancelled > 0 ? ", beside " + number(auction.cancelled) + " that were later cancelled" : "");
}

Markup auction_facts(const Links& links, const StoredAuction& auction) {
  const bool is_simple = auction.mechanism == Mechanism::prime || auction.mechanism == Mechanism::iso_prime;
  Facts parties;
  parties.add("Instrument", links.instrument(auction.instrument, auction.start))
      .add("Member", links.member(auction.member))
      .add("Order", links.order(auction.order_id, auction.member, auction.start));
  if (!auction.contra_order_id.empty()) {
    parties.add("Paired with",
                party_text(links, auction.contra_member, auction.contra_order_id, auction.start));
  }
  parties.add("Rule", auction.rule)
      .add("Derivation", auction.detail)
      .add("Read from", source_text(auction.source));
  return Tag("div", "halves")(
      parties.list(),
      Facts()
          .add("Start", auction.start)
          .add("End", auction.end)
          .add("Series close", auction.series_close)
          .add(is_simple ? "NBBO at the start" : "cNBBO at the start", market_text(auction.national))
          .add("Basis",
               auction.basis == Basis::observed ? "observed in the inputs" : "modelled from the order flow")
          .list());
}

Markup response_table(const Links& links, const AuctionDetail& detail) {
  const Timestamp start = detail.auction.start;
  Table table({{"After", "number"},
               {"From"},
               {"Side"},
               {"Size", "number"},
               {"Price", "number"},
               {"Withdrawn after", "number"},
               {"Why it did not all fill"},
               {"Read from", "source"}});
  for (const StoredResponse& response : detail.responses) {
    table.add(format_milliseconds(response.time - start),
              party_text(links, response.member, response.order_id, start), response.side, response.size,
              response.price ? to_string(*response.price) : "market",
              response.withdrawn ? format_milliseconds(*response.withdrawn - start) : "",
              why_unfilled(detail.auction, detail.allocations, detail.responses, response).text,
              source_text(response.source));
  }
  return table.or_else("The inputs show no response to this auction.");
}

Markup ladder_table(const Links& links, const AuctionDetail& detail) {
  Table table({{"Step", "number"},
               {"Auction"},
               {"Start", "tight"},
               {"Price", "number"},
               {"cNBBO", "number"},
               {"Implied collar", "number"},
               {"Size", "number"},
               {"Filled", "number"},
               {"Ended by"}});
  for (const StoredAuction& rung : detail.ladder) {
    table.add_marked(rung.row == detail.auction.row ? "chosen" : "", rung.step, links.auction(rung),
                     clock_time(rung.start), rung.start_price, market_text(rung.national),
                     rung.implied_collar, rung.size, rung.filled, rung.end_reason);
  }
  return table.or_else();
}

Markup collar_table(const AuctionDetail& detail) {
  constexpr auto kinds = names("collar", "temporary collar", "parity", "calendar");
  static_assert(kinds.size() == names_of(CollarKind{}).size());
  Table table(
      {{"Set at", "tight"}, {"Limit", "tight"}, {"Price", "number"}, {"Derivation"}, {"Rule", "tight"}});
  for (const StoredCollar& collar : detail.collars) {
    table.add(clock_time(collar.time), kinds[static_cast<std::size_t>(collar.kind)], collar.price,
              collar.detail, is_citation(collar.rule) ? collar.rule : "");
  }
  return table.or_else();
}

Markup difference_table(const Links& links, const AuctionDetail& detail) {
  Table table({{"Time", "tight"},
               {"Kind", "tight"},
               {"Order"},
               {"The model expected"},
               {"The record shows"},
               {"Clock order can explain it"},
               {"Read from", "source"}});
  for (const StoredDifference& each : detail.differences) {
    table.add(clock_time(each.time), each.kind, party_text(links, each.member, each.order_id, each.time),
              each.expected, each.observed, each.race, source_text(each.source));
  }
  return table.or_else();
}

Markup sighting_table(const AuctionDetail& detail) {
  Table table({{"Time", "tight"}, {"Message"}, {"Feed"}, {"Read from", "source"}});
  for (const StoredSighting& sighting : detail.sightings) {
    table.add(clock_time(sighting.time), sighting.role, feed_title(sighting.feed),
              source_text(sighting.source));
  }
  return table.or_else();
}

}  // namespace

Article auction_page(const Database& db, const Links& links, const StoredAuction& auction) {
  const AuctionDetail detail = auction_detail(db, auction);
  const StoredRun run = find_run(db, auction.run_id).value();
  const bool is_clep = auction.mechanism == Mechanism::clep;
  std::string title(mechanism_title(auction.mechanism));
  if (is_clep) title += fmt::format(", step {}", auction.step);

  Markup content = join(page_heading(join("Auction ", auction.auction_id), title),
                        Tag("p", "lede")(auction_in_a_sentence(auction)), run_warnings(links, run),
                        auction_facts(links, auction));
  content += section("Alerts", alert_table(links, detail.alerts).or_else());
  content += section("Responses, the timer and the close",
                     join(response_chart(detail), response_table(links, detail)));
  if (is_clep)
    content += section("The collar ladder", join(ladder_chart(detail), ladder_table(links, detail)));
  content += section("Price limits on the order", collar_table(detail));
  content += section("Allocation, tier by tier", allocation_by_tier(links, detail));
  content += section("The model beside the record", model_beside_record(links, detail));
  content += section("Differences", difference_table(links, detail));
  content += section("Notices and prints", sighting_table(detail));
  return {"Auction " + auction.auction_id,
          Tag("article").set("id", auction_anchor(eastern_date(auction.start), auction.auction_id))(
              content, provenance(links, run))};
}

}  // namespace tapewatch::viewer
