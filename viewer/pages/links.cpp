#include "viewer/pages/links.hpp"

#include <fmt/core.h>

#include "viewer/html/widgets.hpp"

namespace tapewatch::viewer {

std::string alert_anchor(std::string_view alert_id) { return "alert-" + percent_encoded(alert_id); }

std::string auction_anchor(Date date, std::string_view auction_id) {
  return fmt::format("auction-{}-{}", format_date(date), percent_encoded(auction_id));
}

std::string run_anchor(std::int64_t run_id) { return fmt::format("run-{}", run_id); }

Markup Links::alert(std::string_view alert_id, const Markup& text) const {
  return refer(text, url(routes::alert).with("id", alert_id), alert_anchor(alert_id));
}

Markup Links::auction(const StoredAuction& auction) const {
  return refer(auction.auction_id,
               Url(routes::auction).with("id", auction.auction_id).with("run", auction.run_id),
               auction_anchor(eastern_date(auction.start), auction.auction_id));
}

Markup Links::auction(std::string_view auction_id, Timestamp time) const {
  const Date date = eastern_date(time);
  return refer(auction_id, url(routes::auction).with("id", auction_id).with("date", format_date(date)),
               auction_anchor(date, auction_id));
}

Markup Links::member(std::string_view member) const {
  return refer(member, url(routes::member).with("id", member));
}

Markup Links::order(std::string_view order_id, std::string_view member, Timestamp time) const {
  return refer(order_id, url(routes::timeline)
                             .with("order", order_id)
                             .with("member", member)
                             .with("date", format_date(eastern_date(time))));
}

Markup Links::instrument(std::string_view instrument, Timestamp time) const {
  return refer(
      instrument,
      url(routes::timeline).with("instrument", instrument).with("date", format_date(eastern_date(time))));
}

Markup Links::day(Date date) const {
  return refer(shown(date), url(routes::day).with("date", format_date(date)));
}

Markup Links::run(std::int64_t run_id) const {
  return refer(fmt::format("run {}", run_id), Url(routes::run).with("id", run_id), run_anchor(run_id));
}

Url Links::url(Route route) const { return Url(route).with("label", label_ == main_label ? "" : label_); }

Markup Links::refer(const Markup& text, const Url& url, const std::string& anchor) const {
  if (text.empty()) return text;
  if (!anchors_) return link_to(url, text);
  return anchors_->contains(anchor) ? link_to(Url::fragment(anchor), text) : text;
}

}  // namespace tapewatch::viewer
