#include "viewer/pages/parts.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "db/output/print_phrases.hpp"
#include "model/text.hpp"
#include "surveillance/alerts/phrases.hpp"

namespace tapewatch::viewer {

Markup page_heading(const Markup& kicker, std::string_view title) {
  return join(Tag("p", "kicker")(kicker), Tag("h1")(title));
}

std::string detector_title(std::string_view detector) {
  static const std::map<std::string_view, std::string_view> titles{
      {"close_auction_pattern", "Closing-auction pattern"}, {"close_marking", "Marking the close"},
      {"close_prearranged", "Prearranged close"},           {"close_truncated_cross", "Truncated cross"},
      {"iso_trade_through", "ISO trade-through"},           {"trade_through", "Trade-through"}};
  const auto known = titles.find(detector);
  return known == titles.end() ? capitalised(words(detector)) : std::string(known->second);
}

Markup status_badge(ReviewStatus status) { return badge(name(status), shown(status)); }

Markup status_badge(const StoredAlert& alert) {
  return alert.reviewed ? status_badge(*alert.reviewed) : badge("unreviewed", "unreviewed");
}

Markup alert_summary(const StoredAlert& alert, const Markup& summary) {
  return alert.confidence == Confidence::low ? join(summary, " ", badge("doubt", "low confidence")) : summary;
}

Markup source_text(const StoredSource& source) {
  if (source.path.empty()) return {};
  return join(source.path, ", ", Tag("span", "tight")("record ", std::to_string(source.record)));
}

Markup party_text(const Links& links, std::string_view member, std::string_view order_id, Timestamp time) {
  if (member.empty() && order_id.empty()) return "unnamed";
  const Markup what = order_id.empty() ? "quote" : join("order ", links.order(order_id, member, time));
  return member.empty() ? what : join(links.member(member), ", ", what);
}

std::string market_text(const PriceRange& market) {
  const auto side = [](const std::optional<Price>& price) { return price ? to_string(*price) : "none"; };
  return side(market.bid) + " / " + side(market.ask);
}

Markup time_on(Date date, Timestamp time) {
  return eastern_date(time) == date ? clock_time(time) : shown(time);
}

Markup what_if_warning(std::string_view label) {
  if (label == main_label) return {};
  return warning(fmt::format("This is from the what-if replay labelled {}.", in_quotes(label)));
}

Markup run_warnings(const Links& links, const StoredRun& run) {
  Markup warnings = what_if_warning(run.label);
  if (run.superseded_by) {
    warnings += warning(join("This is from ", links.run(run.run_id), ", which ",
                             links.run(*run.superseded_by), " has superseded."));
  }
  if (!run.shard.is_whole_day()) {
    warnings += warning(
        fmt::format("Run {} is shard {}/{} of its day. Day-level detectors run once the shards are merged.",
                    run.run_id, run.shard.index, run.shard.count));
  }
  if (!run.underlyings.empty())
    warnings += warning(fmt::format("Run {} covers only {}.", run.run_id, run.underlyings));
  return warnings;
}

Markup crossed_books_warning(const PublishedRun& run) {
  return run.crossed_books.empty()
             ? Markup()
             : warning(fmt::format("In run {}, {}.", run.run_id, crossed_books_phrase(run)));
}

Markup provenance(const Links& links, const StoredRun& run) {
  return Tag("p")(Tag("small")("From ", links.run(run.run_id), ": ", to_string(run.venue), " on ",
                               links.day(run.trading_date), ", replayed by tapewatch ", run.version,
                               " from inputs with the digest ", Tag("code")(run.inputs_digest), "."));
}

Table alert_table(const Links& links, std::span<const StoredAlert> alerts) {
  Table table({{"Score", "number"},
               {"Alert", "tight open"},
               {"Time", "stamp"},
               {"Member", "name"},
               {"Summary"},
               {"Status", "tight"}});
  for (const StoredAlert& alert : alerts) {
    table.add(alert.score, links.alert(alert.alert_id, detector_title(alert.detector)), alert.time,
              links.member(alert.member), alert_summary(alert, alert.summary), status_badge(alert));
  }
  return table;
}

Table auction_table(const Links& links, std::span<const StoredAuction> auctions) {
  Table table({{"Auction", "name"},
               {"Start", "stamp"},
               {"Mechanism", "tight"},
               {"Member", "name"},
               {"Order"},
               {"Filled", "number"},
               {"Open for", "number"},
               {"Ended by", "tight"}});
  for (const StoredAuction& auction : auctions) {
    table.add(links.auction(auction), auction.start, mechanism_title(auction.mechanism),
              links.member(auction.member),
              fmt::format("{} {} at {} of {}", name(auction.side), number(auction.size),
                          to_string(auction.start_price), auction.instrument),
              auction.filled, format_milliseconds(auction.end - auction.start), auction.end_reason);
  }
  return table;
}

Markup count_table(std::string_view heading, const std::map<std::string, std::int64_t>& counts,
                   std::size_t most_rows, const std::function<Markup(const std::string&)>& title_of) {
  std::vector<std::pair<std::string, std::int64_t>> rows(counts.begin(), counts.end());
  std::ranges::stable_sort(rows, std::greater(), [](const auto& row) { return row.second; });
  Table table({{heading}, {"Alerts", "number"}});
  std::int64_t rest = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (i < most_rows) {
      table.add(title_of(rows[i].first), rows[i].second);
    } else {
      rest += rows[i].second;
    }
  }
  if (rest > 0) table.add_marked("minor", counted(rows.size() - most_rows, "other"), rest);
  return table.or_else();
}

}  // namespace tapewatch::viewer
