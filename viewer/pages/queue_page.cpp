#include "viewer/pages/queue_page.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "model/text.hpp"
#include "viewer/pages/parts.hpp"
#include "viewer/pages/queue_filters.hpp"

namespace tapewatch::viewer {
namespace {

constexpr std::string_view queue_title = "Alert queue";

Markup status_tabs(const QueueView& view, const AlertCounts& counts) {
  const auto tab = [&](std::string_view status, std::int64_t count) {
    return Tag("a", to_lower(view.filter.status) == status ? "chosen" : "")
        .to(view.with(&AlertFilterText::status, std::string(status)).url(routes::queue))(
            figure(count, status.empty() ? "in all" : words(status)));
  };
  Markup tabs = join(tab("", counts.total), tab("unreviewed", counts.unreviewed));
  for (const ReviewStatus status :
       {ReviewStatus::open, ReviewStatus::in_review, ReviewStatus::escalated, ReviewStatus::closed}) {
    tabs += tab(name(status), counts.by_status.contains(status) ? counts.by_status.at(status) : 0);
  }
  return Tag("nav", "figures")(tabs);
}

Markup sort_heading(QueueView view, AlertOrder order, std::string_view title) {
  const bool newest_first = order == AlertOrder::time && view.order == AlertOrder::newest;
  const bool chosen = view.order == order || newest_first;
  const bool descends = order == AlertOrder::score || newest_first;
  view.order = order == AlertOrder::time && view.order == order ? AlertOrder::newest : order;
  return link_to(view.url(routes::queue), join(title, !chosen ? "" : descends ? " ↓" : " ↑"));
}

Table queue_table(const QueueView& view, const Links& links, std::span<const StoredAlert> alerts,
                  std::int64_t position) {
  Table table({{sort_heading(view, AlertOrder::score, "Score"), "number"},
               {sort_heading(view, AlertOrder::detector, "Alert"), "tight open"},
               {sort_heading(view, AlertOrder::time, "Time"), "stamp"},
               {sort_heading(view, AlertOrder::member, "Member"), "name"},
               {sort_heading(view, AlertOrder::underlying, "Class"), "stamp"},
               {"Summary"},
               {sort_heading(view, AlertOrder::status, "Status"), "tight"}});
  for (const StoredAlert& alert : alerts) {
    table.add(
        alert.score,
        link_to(view.alert_url(routes::alert, alert.alert_id, position++), detector_title(alert.detector)),
        Timestamp(std::chrono::floor<Milliseconds>(alert.time)), links.member(alert.member), alert.underlying,
        alert_summary(alert, alert.summary), status_badge(alert));
  }
  return table;
}

Markup queue_pager(const QueueView& view, std::int64_t page, std::int64_t total) {
  if (total == 0) return {};
  const std::int64_t last = std::min(page * QueueView::page_size, total);
  Markup bar = Tag("span")(
      fmt::format("{}–{} of {}", number((page - 1) * QueueView::page_size + 1), number(last), number(total)));
  if (page > 1) bar += keyed_link(view.page_url(page - 1), "p", "Previous");
  if (last < total) bar += keyed_link(view.page_url(page + 1), "n", "Next");
  return Tag("div", "toolbar")(bar, keyed_link(view.url(routes::export_csv), "e", "Export CSV"));
}

Markup queue_counts(const QueueView& view, const AlertCounts& counts) {
  constexpr std::size_t most_rows = 15;
  const auto narrowed = [&](std::string AlertFilterText::*field, const std::string& value,
                            const Markup& text) {
    return link_to(view.with(field, value).url(routes::queue), text);
  };
  const auto detector = [&](const std::string& each) {
    return narrowed(&AlertFilterText::detector, each, detector_title(each));
  };
  const auto member = [&](const std::string& each) {
    return each.empty() ? Markup("No member named") : narrowed(&AlertFilterText::member, each, each);
  };
  return Tag("aside")(
      section("By detector", count_table("Detector", counts.by_detector, most_rows, detector)),
      section("By member", count_table("Member", counts.by_member, most_rows, member)));
}

std::string_view why_the_queue_is_empty(const Database& db, const AlertFilter& filter) {
  if (visible_runs(db, filter.label, std::nullopt).empty())
    return "No day has been replayed yet. Run tapewatch replay, then reload this page.";
  if (!list_alerts(db, {.label = filter.label}, AlertOrder::score, {0, 1}).empty())
    return "No alerts match these filters.";
  return "The days replayed raised no alerts. Each day's page says which detectors its inputs could not "
         "serve.";
}

}  // namespace

Article queue_page(const Database& db, const QueueView& view, std::int64_t page) {
  const AlertFilter filter = parse_alert_filter(db, view.filter);
  const AlertCounts counts = count_alerts(db, filter);
  const AlertCounts in_any_status =
      view.filter.status.empty()
          ? counts
          : count_alerts(db, parse_alert_filter(db, view.with(&AlertFilterText::status, "").filter));
  page = std::min(page, std::max<std::int64_t>(counts.total - 1, 0) / QueueView::page_size + 1);
  const std::int64_t offset = (page - 1) * QueueView::page_size;
  const std::vector<StoredAlert> alerts = list_alerts(db, filter, view.order, {offset, QueueView::page_size});

  const Markup list =
      queue_table(view, Links(filter.label), alerts, offset + 1).or_else(why_the_queue_is_empty(db, filter));
  return {
      std::string(queue_title),
      Tag("article", "wide")(Tag("h1")(queue_title), what_if_warning(filter.label),
                             status_tabs(view, in_any_status), queue_filters(db, view),
                             Tag("div", "with-aside")(Tag("div")(queue_pager(view, page, counts.total), list),
                                                      queue_counts(view, counts)))};
}

Article refused_queue_page(const Database& db, const QueueView& view, std::string_view problem) {
  return {std::string(queue_title),
          Tag("article", "wide")(Tag("h1")(queue_title), queue_filters(db, view), warning(problem))};
}

}  // namespace tapewatch::viewer
