#include "viewer/web/site.hpp"

#include <algorithm>
#include <array>
#include <sstream>

#include <fmt/core.h>

#include "db/output/alert_listing.hpp"
#include "db/read/not_found.hpp"
#include "model/text.hpp"
#include "viewer/pages/auction_page.hpp"
#include "viewer/pages/day_page.hpp"
#include "viewer/pages/find_page.hpp"
#include "viewer/pages/glossary_page.hpp"
#include "viewer/pages/member_page.hpp"
#include "viewer/pages/parts.hpp"
#include "viewer/pages/queue_page.hpp"
#include "viewer/pages/run_page.hpp"
#include "viewer/pages/timeline_page.hpp"
#include "viewer/report.hpp"
#include "viewer/web/casework.hpp"
#include "viewer/web/frame.hpp"

namespace tapewatch::viewer {
namespace {

RunScope scope_asked(const Database& db, const Parameters& asked) {
  RunScope scope{.date = parse_date_filter("date", value_of(asked, "date"))};
  if (const std::string label = value_of(asked, "label"); !label.empty()) scope.label = label;
  check_label(db, scope.label);
  return scope;
}

std::string required_parameter(const Parameters& asked, std::string_view name) {
  std::string value = value_of(asked, name);
  if (value.empty()) throw UsageError(fmt::format("the address lacks its {}", in_quotes(name)));
  return value;
}

StoredRun run_asked(const Database& db, const Parameters& asked, std::string_view name) {
  const std::string id = required_parameter(asked, name);
  if (std::optional<StoredRun> run = find_run(db, *ordinal_of(asked, name))) return *run;
  throw NotFound(fmt::format("{} holds no run {}", db.name(), id));
}

Response get_queue(const Database& db, const Parameters& asked) {
  const QueueView view = QueueView::from(asked, {"page"});
  try {
    const Article article = queue_page(db, view, ordinal_of(asked, "page").value_or(1));
    return framed(scope_asked(db, asked).label, {}, article);
  } catch (const UsageError& error) {
    return framed(std::string(main_label), {}, refused_queue_page(db, view, error.what()),
                  Status::bad_request);
  }
}

Response get_csv(const Database& db, const Parameters& asked) {
  // The file is made whole before it is sent, so that a failure cannot pass for its end.
  constexpr std::int64_t most_rows = 500'000;
  const QueueView view = QueueView::from(asked, {});
  const AlertFilter filter = parse_alert_filter(db, view.filter);
  if (!list_alerts(db, filter, AlertOrder::score, {most_rows, 1}).empty()) {
    throw UsageError(fmt::format(
        "the viewer exports at most {} alerts; narrow the filters, or use tapewatch alerts --format csv",
        with_commas(most_rows)));
  }
  std::ostringstream csv;
  write_alerts(csv, ListFormat::csv, db, filter, view.order, {});
  return download(std::move(csv).str(), "text/csv; charset=utf-8", "alerts.csv");
}

Response get_auction(const Database& db, const Parameters& asked) {
  const std::string id = required_parameter(asked, "id");
  RunScope scope = scope_asked(db, asked);
  std::vector<StoredAuction> found;
  if (asked.contains("run")) {
    const StoredRun run = run_asked(db, asked, "run");
    scope = {run.label, run.trading_date};
    found = auctions_in_run(db, run.run_id, id);
    if (found.empty()) throw NotFound(fmt::format("run {} holds no auction {}", run.run_id, in_quotes(id)));
  } else {
    found = find_auctions(db, scope, id);
  }

  const Links links(scope.label);
  Article article{"Auction " + id};
  if (std::ranges::count(found, found.front().run_id, &StoredAuction::run_id) < std::ssize(found)) {
    article.content = Tag("article")(page_heading("Several runs hold an auction with this id", article.title),
                                     auction_table(links, found).or_else());
    return framed(scope.label, {}, article);
  }
  for (const StoredAuction& auction : found) article.content += auction_page(db, links, auction).content;
  const std::string date = format_date(eastern_date(found.front().start));
  return framed(
      scope.label,
      join(keyed_link(links.url(routes::timeline).with("auction", id).with("date", date), "t", "Timeline"),
           keyed_link(links.url(routes::report).with("auction", id).with("date", date), "e", "Save report")),
      article);
}

Response get_member(const Database& db, const Parameters& asked) {
  const std::string label = scope_asked(db, asked).label;
  const std::string member = required_parameter(asked, "id");
  return framed(
      label,
      keyed_link(Links(label).url(routes::queue).with("member", member), "a", "Its alerts in the queue"),
      member_page(db, label, member));
}

Response get_timeline(const Database& db, const Parameters& asked) {
  for (const TimelineSubject subject :
       {TimelineSubject::order, TimelineSubject::auction, TimelineSubject::instrument}) {
    const TimelineQuery query{scope_asked(db, asked), subject, value_of(asked, name(subject)),
                              value_of(asked, "member")};
    if (!query.id.empty())
      return framed(query.scope.label, {}, timeline_page(db, Links(query.scope.label), query));
  }
  throw UsageError("a timeline needs one of: " + all_names<TimelineSubject>());
}

Response get_days(const Database& db, const Parameters& /*asked*/) {
  return framed(std::string(main_label), {}, days_page(db));
}

Response get_day(const Database& db, const Parameters& asked) {
  constexpr std::int64_t most_alerts = 25;
  constexpr std::int64_t auctions_per_page = 100;
  const RunScope scope = scope_asked(db, asked);
  if (!scope.date) throw UsageError("the address lacks its 'date'");
  const std::int64_t page = ordinal_of(asked, "page").value_or(1);
  const Day day = read_day(db, scope.label, *scope.date, most_alerts,
                           {(page - 1) * auctions_per_page, auctions_per_page});

  const Links links(scope.label);
  const auto of_day = [&](Route route) { return links.url(route).with("date", format_date(day.date)); };
  Markup buttons;
  if (page > 1) buttons += keyed_link(of_day(routes::day).with("page", page - 1), "p", "Earlier auctions");
  if (page * auctions_per_page < day.auction_count)
    buttons += keyed_link(of_day(routes::day).with("page", page + 1), "n", "Later auctions");
  buttons += join(keyed_link(of_day(routes::queue), "a", "Its alerts in the queue"),
                  keyed_link(of_day(routes::report), "e", "Save report"));
  return framed(scope.label, buttons, day_page(db, links, day));
}

Response get_run(const Database& db, const Parameters& asked) {
  const StoredRun run = run_asked(db, asked, "id");
  return framed(run.label, {}, run_page(db, Links(run.label), run.run_id));
}

Response get_report(const Database& db, const Parameters& asked) {
  Report report =
      make_report(db, {value_of(asked, "alert"), value_of(asked, "auction"), scope_asked(db, asked)});
  return download(std::move(report.html), "text/html; charset=utf-8", "tapewatch-report.html");
}

Response get_matches(const Database& db, const Parameters& asked) {
  const std::string label = scope_asked(db, asked).label;
  const std::string id(trim(required_parameter(asked, "id")));
  const std::vector<Match> matches = find_matches(db, label, id);
  return matches.size() == 1 ? redirect(matches.front().url) : framed(label, {}, matches_page(id, matches));
}

Response get_glossary(const Database& /*db*/, const Parameters& /*asked*/) {
  return framed(std::string(main_label), {}, glossary_page());
}

struct ReadingRoute {
  Route route;
  Response (*get)(const Database&, const Parameters&);
};

constexpr std::array reading_routes{
    ReadingRoute{routes::queue, get_queue},       ReadingRoute{routes::export_csv, get_csv},
    ReadingRoute{routes::auction, get_auction},   ReadingRoute{routes::member, get_member},
    ReadingRoute{routes::timeline, get_timeline}, ReadingRoute{routes::days, get_days},
    ReadingRoute{routes::day, get_day},           ReadingRoute{routes::run, get_run},
    ReadingRoute{routes::report, get_report},     ReadingRoute{routes::find, get_matches},
    ReadingRoute{routes::glossary, get_glossary},
};

Response route_request(const Site& site, const Request& request) {
  const Database db = open_database(site.database_path);
  if (request.method == Method::post) {
    if (request.path != routes::review.path)
      throw NotFound("nothing can be posted to " + in_quotes(request.path));
    return post_review(db, request);
  }
  const sql::Snapshot snapshot(db);
  if (request.path == routes::alert.path) return show_alert(db, request, site.reviewer);
  for (const auto& [route, get] : reading_routes) {
    if (request.path == route.path) return get(db, request.parameters);
  }
  throw NotFound("the viewer has no page " + in_quotes(request.path));
}

}  // namespace

Response Site::respond(const Request& request) const {
  try {
    return route_request(*this, request);
  } catch (const NotFound& error) {
    return problem_page(Status::not_found, error.what());
  } catch (const UsageError& error) {
    return problem_page(Status::bad_request, error.what());
  } catch (const std::exception& error) {
    return problem_page(Status::failed, error.what());
  }
}

}  // namespace tapewatch::viewer
