#include "viewer/report.hpp"

#include <fmt/core.h>

#include "db/read/auction_detail.hpp"
#include "model/error.hpp"
#include "model/version.hpp"
#include "viewer/html/document.hpp"
#include "viewer/pages/alert_page.hpp"
#include "viewer/pages/auction_page.hpp"
#include "viewer/pages/day_page.hpp"
#include "viewer/pages/parts.hpp"
#include "viewer/pages/run_page.hpp"

namespace tapewatch::viewer {
namespace {

/// Gathers the pages first and writes them afterwards, so that each can link to any other.
class ReportPages {
 public:
  explicit ReportPages(const Database& db) : db_(db) {}

  void add_alert(const std::string& alert_id, const std::string& label) {
    const AlertDetail detail = alert_detail(db_, alert_id, label);
    if (!anchors_.insert(alert_anchor(detail.alert.alert_id)).second) return;
    pages_.emplace_back([this, detail](const Links& links) { return alert_page(db_, links, detail); });
    add_run(detail.alert.run_id);
    add_cited(detail.alert, detail.alert.auction_id, detail.alert.time);
    for (const StoredEvidence& row : detail.evidence) {
      if (row.role == "auction") add_cited(detail.alert, row.auction_id, row.time);
    }
  }

  void add_auction(const StoredAuction& auction) {
    if (!auctions_.insert(auction.row).second) return;
    anchors_.insert(auction_anchor(eastern_date(auction.start), auction.auction_id));
    pages_.emplace_back([this, auction](const Links& links) { return auction_page(db_, links, auction); });
    add_run(auction.run_id);
  }

  void add_day(const Day& day) {
    pages_.emplace_back([this, day](const Links& links) { return day_page(db_, links, day); });
    for (const StoredRun& run : day.runs) add_run(run.run_id);
    for (const StoredAlert& alert : day.alerts) add_alert(alert.alert_id, alert.label);
  }

  std::string document() const {
    const Links links(anchors_);
    std::string title;
    Markup content;
    for (const auto& page : pages_) {
      const Article article = page(links);
      if (title.empty()) title = article.title;
      content += article.content;
    }
    for (const std::int64_t run_id : runs_) content += run_page(db_, links, run_id).content;
    const Markup masthead = Tag("p", "masthead")(fmt::format(
        "Report written by tapewatch {}. {} The inputs, settings and version behind it are at the end.",
        version_title(), reading_note));
    return html_document(Medium::file, title, Tag("main")(masthead, content));
  }

 private:
  void add_run(std::int64_t run_id) {
    runs_.insert(run_id);
    anchors_.insert(run_anchor(run_id));
  }

  /// A day-level alert may cite the auctions of earlier days, which other runs hold.
  void add_cited(const StoredAlert& alert, const std::string& auction_id, Timestamp time) {
    const Date date = eastern_date(time);
    const auto add_from = [&](std::int64_t run_id) {
      for (const StoredAuction& auction : auctions_in_run(db_, run_id, auction_id)) add_auction(auction);
    };
    if (date == alert.trading_date) return add_from(alert.run_id);
    for (const StoredRun& run : visible_runs(db_, alert.label, date)) add_from(run.run_id);
  }

  const Database& db_;
  std::vector<std::function<Article(const Links&)>> pages_;
  std::set<RowId> auctions_;
  std::set<std::int64_t> runs_;
  std::set<std::string> anchors_;
};

void check_report_subject(const ReportSubject& subject) {
  if (subject.alert_id.empty() && subject.auction_id.empty() && !subject.scope.date) {
    throw UsageError("a report needs a subject: an alert, an auction or a date");
  }
  if (!subject.alert_id.empty() && (!subject.auction_id.empty() || subject.scope.date)) {
    throw UsageError("a report on an alert takes no auction and no date");
  }
}

}  // namespace

Report make_report(const Database& db, const ReportSubject& subject) {
  check_report_subject(subject);
  const sql::Snapshot snapshot(db);
  const std::string& label = subject.scope.label;
  check_label(db, label);
  ReportPages pages(db);
  std::int64_t left_out = 0;
  if (!subject.alert_id.empty()) {
    pages.add_alert(subject.alert_id, label);
  } else if (!subject.auction_id.empty()) {
    for (const StoredAuction& auction : find_auctions(db, subject.scope, subject.auction_id)) {
      pages.add_auction(auction);
      for (const StoredAlert& alert : auction_detail(db, auction).alerts)
        pages.add_alert(alert.alert_id, label);
    }
  } else {
    const Day day = read_day(db, label, *subject.scope.date, subject.limit, {0, subject.limit * 10});
    left_out = day.counts.total - std::ssize(day.alerts);
    pages.add_day(day);
  }
  return {pages.document(), left_out};
}

}  // namespace tapewatch::viewer
