#include "viewer/pages/alert_page.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "db/read/auction_detail.hpp"
#include "db/read/not_found.hpp"
#include "model/text.hpp"
#include "surveillance/registry.hpp"
#include "viewer/charts/quote_chart.hpp"
#include "viewer/charts/response_chart.hpp"
#include "viewer/pages/parts.hpp"
#include "viewer/pages/timeline_page.hpp"

namespace tapewatch::viewer {
namespace {

std::string purpose_of_detector(const std::string& detector) {
  const auto entry = std::ranges::find(all_detectors(), detector, &DetectorEntry::name);
  return entry == all_detectors().end() ? "" : entry->purpose;
}

Markup alert_facts(const Links& links, const AlertDetail& detail, Venue home) {
  const StoredAlert& alert = detail.alert;
  Markup parties;
  for (const Party& party : detail.parties)
    parties += join(parties.empty() ? "" : ", ", links.member(party.member), " (", party.role, ")");
  // An order to another venue has no timeline.
  const Markup order =
      alert.venue == home ? links.order(alert.order_id, alert.member, alert.time) : Markup(alert.order_id);
  return Facts()
      .add("Status", status_badge(alert))
      .add("Score", fmt::format("{} of 100, with {} confidence", alert.score, name(alert.confidence)))
      .add("Time", alert.time)
      .add("Venue", to_string(alert.venue))
      .add("Instrument", links.instrument(alert.instrument, alert.time))
      .add("Member", links.member(alert.member))
      .add("Other parties", parties)
      .add("Order", order)
      .add("Auction", links.auction(alert.auction_id, alert.time))
      .add("At stake", alert.dollars > 0
                           ? fmt::format("${} on {}", number(*alert.dollars),
                                         counted(static_cast<std::uint64_t>(*alert.contracts), "contract"))
                           : "")
      .add("Rule", alert.rule)
      .add("Basis", alert.basis == Basis::observed ? "observed in the inputs"
                                                   : "modelled: the inputs do not show the execution")
      .add("Detector", Tag("code")(alert.detector))
      .add("Looks for", purpose_of_detector(alert.detector))
      .list();
}

Markup review_history(const std::vector<Review>& reviews) {
  Table table({{"Time", "tight"}, {"Reviewer", "name"}, {"Status", "tight"}, {"Comment", "comment"}});
  for (const Review& review : reviews) {
    table.add(to_the_second(review.time), review.reviewer, status_badge(review.status),
              Markup::lines(review.comment));
  }
  return table.or_else();
}

Markup quotes_traded_through(const AlertDetail& detail) {
  Table table({{"Time", "tight"},
               {"Size", "number"},
               {"Price", "number"},
               {"On"},
               {"Away venue"},
               {"Its price", "number"},
               {"Its size", "number"},
               {"Its age", "number"},
               {"Swept", "number"},
               {"Disposition"}});
  for (const TradeThrough& through : detail.trade_throughs) {
    table.add(time_on(detail.alert.trading_date, through.time), through.size, through.price,
              to_string(through.venue), to_string(through.away_venue), through.away_price,
              through.away_size > 0 ? number(through.away_size) : "not given",
              through.away_age ? format_milliseconds(*through.away_age) : "", through.swept_size,
              through.disposition);
  }
  return table.or_else();
}

Markup evidence_table(const Links& links, const AlertDetail& detail) {
  Table table({{"Time", "stamp"}, {"Role", "tight"}, {"Detail"}, {"Read from", "source"}});
  for (const StoredEvidence& row : detail.evidence) {
    const bool is_background =
        row.role == "quote" || row.role == "omitted" || row.role.starts_with("window_");
    const Markup auction = row.role == "auction" ? links.auction(row.auction_id, row.time) : Markup();
    table.add_marked(is_background ? "minor" : "", time_on(detail.alert.trading_date, row.time),
                     join(words(row.role), auction.empty() ? "" : " ", auction), row.detail,
                     source_text(row.source));
  }
  return table.or_else("The alert holds no evidence.");
}

Markup charts_of_its_auction(const Database& db, const StoredAlert& alert) {
  Markup charts;
  for (const StoredAuction& auction : auctions_in_run(db, alert.run_id, alert.auction_id)) {
    if (auction.underlying == alert.underlying) charts += response_chart(auction_detail(db, auction));
  }
  return charts;
}

Markup story_of_its_order(const Database& db, const Links& links, const StoredAlert& alert) {
  if (alert.order_id.empty()) return {};
  try {
    return timeline_of_run(
        db, links, alert.run_id,
        {.scope = {alert.label, alert.trading_date}, .id = alert.order_id, .member = alert.member});
  } catch (const NotFound&) {
    return remark("The run holds no account of this order.");
  }
}

}  // namespace

Article alert_page(const Database& db, const Links& links, const AlertDetail& detail,
                   const Markup& review_form) {
  const StoredAlert& alert = detail.alert;
  const StoredRun run = find_run(db, alert.run_id).value();
  Markup content = join(page_heading(join("Alert ", alert.alert_id), detector_title(alert.detector)),
                        Tag("p", "lede")(alert_summary(alert, alert.summary)), run_warnings(links, run));
  if (detail.standing == AlertStanding::withdrawn) {
    content += warning("This alert is withdrawn: it was not raised when its day was judged again.");
  }
  content += review_form.empty() ? alert_facts(links, detail, run.venue)
                                 : Tag("div", "halves")(alert_facts(links, detail, run.venue), review_form);
  content += section("Reviews", review_history(detail.reviews));
  content += section("The auction", charts_of_its_auction(db, alert));
  content += section("Quotes around it", quote_charts(detail));
  content += section("Quotes traded through", quotes_traded_through(detail));
  if (!run.superseded_by && alert.venue == run.venue)
    content += section("What happened to the order", story_of_its_order(db, links, alert));
  content += section("Evidence", evidence_table(links, detail));
  return {"Alert " + alert.alert_id,
          Tag("article").set("id", alert_anchor(alert.alert_id))(content, provenance(links, run))};
}

}  // namespace tapewatch::viewer
