#include "viewer/pages/member_page.hpp"

#include <algorithm>

#include "db/read/member_history.hpp"
#include "viewer/pages/parts.hpp"

namespace tapewatch::viewer {
namespace {

constexpr std::int64_t member_list_length = 25;

Markup member_figures(const MemberHistory& history) {
  MemberDay all;
  for (const auto& [date, day] : history.days) {
    all.auctions += day.auctions;
    all.closing_auctions += day.closing_auctions;
  }
  return Tag("div", "figures")(figure(history.alerts.total, "alerts"),
                               figure(history.alerts_as_other_party, "of them as another party"),
                               figure(history.alerts.unreviewed, "unreviewed"),
                               figure(all.auctions, "auctions started"),
                               figure(all.closing_auctions, "of them at the close"));
}

Markup member_days(const Links& links, const MemberHistory& history, const Url& queue) {
  std::int64_t most_alerts = 0;
  for (const auto& [date, day] : history.days) most_alerts = std::max(most_alerts, day.alerts);
  Table table({{"Date", "tight"},
               {"Alerts", "number"},
               {""},
               {"Auctions", "number"},
               {"At the close", "number"},
               {"Truncated crosses", "number"},
               {"Filled in auctions", "number"},
               {"Filled at the close", "number"}});
  for (const auto& [date, day] : history.days) {
    table.add(links.day(date), link_to(queue.with("date", format_date(date)), number(day.alerts)),
              share_bar(day.alerts, most_alerts), day.auctions, day.closing_auctions, day.truncated_crosses,
              day.filled, day.filled_at_close);
  }
  return table.or_else("This member sent orders or quotes, but started no auction and is party to no alert.");
}

Markup closing_suppliers(const Links& links, const MemberHistory& history) {
  Table table({{"Member"}, {"Auctions", "number"}, {"Size", "number"}, {""}});
  for (const ClosingContra& contra : history.closing_contras) {
    table.add(contra.member.empty() ? "unnamed" : links.member(contra.member), contra.auctions, contra.size,
              share_bar(contra.size, history.closing_contras.front().size));
  }
  return table.or_else();
}

Markup member_auctions(const Database& db, const Links& links, const std::string& label,
                       const std::string& member) {
  std::vector<StoredAuction> auctions = auctions_of_member(db, {label}, member, {0, member_list_length + 1});
  if (std::ssize(auctions) <= member_list_length) return auction_table(links, auctions).or_else();
  auctions.pop_back();
  return join(auction_table(links, auctions).or_else(),
              remark(join("Only the first ", number(member_list_length),
                          " are listed. Each day's page lists all of that day's.")));
}

}  // namespace

Article member_page(const Database& db, const std::string& label, const std::string& member) {
  const Links links(label);
  const MemberHistory history = member_history(db, member, label);
  const Url queue = links.url(routes::queue).with("member", member);
  const std::vector<StoredAlert> alerts =
      list_alerts(db, {.label = label, .member = member}, AlertOrder::score, {0, member_list_length});
  const auto detector = [&](const std::string& each) {
    return link_to(queue.with("detector", each), detector_title(each));
  };

  Markup content = join(page_heading("Member", member), what_if_warning(label), member_figures(history),
                        section("Day by day", member_days(links, history, queue)));
  content += Tag("div", "halves")(
      section("Alerts by detector", count_table("Detector", history.alerts.by_detector,
                                                history.alerts.by_detector.size(), detector)),
      section("Who supplied its closing auctions", closing_suppliers(links, history)));
  content += section("Alerts, highest score first",
                     join(alert_table(links, alerts).or_else(),
                          listed_remark(std::ssize(alerts), history.alerts.total, "alerts")));
  content += section("Auctions", member_auctions(db, links, label, member));
  return {"Member " + member, Tag("article")(content)};
}

}  // namespace tapewatch::viewer
