#include "viewer/web/casework.hpp"

#include <absl/strings/str_replace.h>

#include "model/error.hpp"
#include "viewer/pages/alert_page.hpp"
#include "viewer/pages/parts.hpp"
#include "viewer/web/frame.hpp"

namespace tapewatch::viewer {
namespace {

/// An alert, and where in which queue it was opened.
struct Case {
  explicit Case(const Request& request)
      : view(QueueView::from(request.parameters, {"id", "at"})),
        alert_id(value_of(request.parameters, "id")),
        position(ordinal_of(request.parameters, "at")) {}

  Url url(Route route) const { return view.alert_url(route, alert_id, position); }

  QueueView view;
  std::string alert_id;
  std::optional<std::int64_t> position;
};

struct ReviewDraft {
  std::string reviewer;
  std::string comment;
  std::string problem;
};

Markup review_form(const Case& open, const ReviewDraft& draft) {
  const auto button = [](ReviewStatus status, std::string_view classes, std::string_view title) {
    return Tag("button", classes).set("name", "status").set("value", name(status))(title);
  };
  // Enter in a text field presses a form's first button. A disabled one keeps that from closing the alert.
  const Markup no_default = Tag("button").set("disabled", "").set("hidden", "")();
  return Tag("form", "review")
      .to(open.url(routes::review))
      .set("method", "post")(
          no_default, draft.problem.empty() ? Markup() : warning(capitalised(draft.problem) + "."),
          Tag("label")(
              "Reviewer",
              Tag("input").set("name", "reviewer").set("required", "").set("value", draft.reviewer)()),
          Tag("label")("Comment, needed to close", Tag("textarea")
                                                       .set("name", "comment")
                                                       .set("rows", 4)
                                                       .set("data-key", "r")(Markup::lines(draft.comment))),
          Tag("div", "toolbar")(button(ReviewStatus::closed, "primary", "Close"),
                                button(ReviewStatus::escalated, "", "Escalate"),
                                button(ReviewStatus::in_review, "", "Mark in review"),
                                button(ReviewStatus::open, "", "Leave open")));
}

Markup queue_neighbours(const Database& db, const Case& open, const AlertFilter& filter,
                        const StoredAlert& alert) {
  if (!open.position) return {};
  const auto alert_at = [&](std::int64_t position) {
    const std::vector<StoredAlert> found = list_alerts(db, filter, open.view.order, {position - 1, 1});
    return position < 1 || found.empty() ? "" : found.front().alert_id;
  };
  const auto step_to = [&](std::int64_t position, Literal key, std::string_view title) {
    const std::string alert_id = alert_at(position);
    return alert_id.empty() ? Markup()
                            : keyed_link(open.view.alert_url(routes::alert, alert_id, position), key, title);
  };
  // A review may have taken the alert out of this queue, and then the next one stands in its place.
  const std::int64_t here = *open.position;
  return join(Tag("span")(keyed_link(open.view.page_url((here - 1) / QueueView::page_size + 1), "u",
                                     "Back to the queue")),
              step_to(here - 1, "p", "Previous"),
              step_to(alert_at(here) == alert.alert_id ? here + 1 : here, "n", "Next"));
}

Response case_page(const Database& db, const Case& open, const ReviewDraft& draft) {
  const AlertFilter filter = parse_alert_filter(db, open.view.filter);
  const AlertDetail detail = alert_detail(db, open.alert_id, filter.label);
  const Links links(detail.alert.label);
  const Markup buttons =
      join(queue_neighbours(db, open, filter, detail.alert),
           keyed_link(links.url(routes::report).with("alert", detail.alert.alert_id), "e", "Save report"));
  return framed(detail.alert.label, buttons, alert_page(db, links, detail, review_form(open, draft)),
                draft.problem.empty() ? Status::ok : Status::bad_request);
}

}  // namespace

Response show_alert(const Database& db, const Request& request, const std::string& reviewer) {
  return case_page(db, Case(request), {reviewer});
}

Response post_review(const Database& db, const Request& request) {
  const Case open(request);
  ReviewDraft draft{value_of(request.form, "reviewer"),
                    absl::StrReplaceAll(value_of(request.form, "comment"), {{"\r\n", "\n"}})};
  try {
    add_review(db, {.alert_id = open.alert_id,
                    .time = std::chrono::system_clock::now(),
                    .reviewer = draft.reviewer,
                    .status = parse_review_status(value_of(request.form, "status")),
                    .comment = draft.comment});
  } catch (const UsageError& error) {
    draft.problem = error.what();
    return case_page(db, open, draft);
  }
  return redirect(open.url(routes::alert));
}

}  // namespace tapewatch::viewer
