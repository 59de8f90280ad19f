#include "viewer/pages/find_page.hpp"

#include <fmt/core.h>

#include "db/read/alert_detail.hpp"
#include "db/read/member_history.hpp"
#include "db/read/not_found.hpp"
#include "db/timeline/timeline.hpp"
#include "model/text.hpp"
#include "viewer/pages/parts.hpp"

namespace tapewatch::viewer {

std::vector<Match> find_matches(const Database& db, const std::string& label, const std::string& id) {
  check_label(db, label);
  const Links links(label);
  std::vector<Match> matches;
  const auto attempt = [&](std::string_view kind, const Url& url, const std::function<void()>& look_up) {
    try {
      look_up();
      matches.push_back({kind, url});
    } catch (const NotFound&) {
      // It may be one of the other kinds.
    } catch (const UsageError&) {
      // It does not read as an instrument.
    }
  };
  attempt("alert", links.url(routes::alert).with("id", id), [&] { known_alert_id(db, id); });
  attempt("auction", links.url(routes::auction).with("id", id), [&] { find_auctions(db, {label}, id); });
  attempt("member", links.url(routes::member).with("id", id), [&] { member_history(db, id, label); });
  for (const TimelineSubject subject : {TimelineSubject::order, TimelineSubject::instrument}) {
    attempt(name(subject), links.url(routes::timeline).with(name(subject), id),
            [&] { read_timeline(db, {.scope = {label}, .subject = subject, .id = id, .limit = 1}); });
  }
  if (matches.empty()) {
    throw NotFound(fmt::format("{} holds no alert, order, auction, member or instrument {}{}", db.name(),
                               in_quotes(id), RunScope{label}.phrase()));
  }
  return matches;
}

Article matches_page(const std::string& id, const std::vector<Match>& matches) {
  Table table({{"Several things have this id", "open"}});
  for (const Match& match : matches) table.add(link_to(match.url, join("The ", match.kind, " ", id)));
  return {id, Tag("article")(page_heading("Find", id), table.or_else())};
}

}  // namespace tapewatch::viewer
