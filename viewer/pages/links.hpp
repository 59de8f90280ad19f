#pragma once

#include <set>

#include "db/read/stored_auction.hpp"
#include "viewer/html/markup.hpp"

namespace tapewatch::viewer {

namespace routes {
inline constexpr Route queue = "/";
inline constexpr Route export_csv = "/alerts.csv";
inline constexpr Route alert = "/alert";
inline constexpr Route review = "/review";
inline constexpr Route auction = "/auction";
inline constexpr Route member = "/member";
inline constexpr Route timeline = "/timeline";
inline constexpr Route days = "/days";
inline constexpr Route day = "/day";
inline constexpr Route run = "/run";
inline constexpr Route report = "/report";
inline constexpr Route find = "/find";
inline constexpr Route glossary = "/glossary";
}  // namespace routes

// The element ids of the pages that a report can hold.

std::string alert_anchor(std::string_view alert_id);
std::string auction_anchor(Date date, std::string_view auction_id);
std::string run_anchor(std::int64_t run_id);

/// Writes the references between pages, so that one page serves both the viewer and a report.
/// Each is empty if what it names is absent.
class Links {
 public:
  /// To the viewer's pages for this label.
  explicit Links(std::string label) : label_(std::move(label)) {}
  /// To these pages of the same file. Anything else is plain text.
  explicit Links(std::set<std::string> anchors) : anchors_(std::move(anchors)) {}

  Markup alert(std::string_view alert_id, const Markup& text) const;
  Markup auction(const StoredAuction& auction) const;
  /// The auction that had this id on the date of that time.
  Markup auction(std::string_view auction_id, Timestamp time) const;
  Markup member(std::string_view member) const;
  Markup order(std::string_view order_id, std::string_view member, Timestamp time) const;
  Markup instrument(std::string_view instrument, Timestamp time) const;
  Markup day(Date date) const;
  Markup run(std::int64_t run_id) const;

  /// The route, for this label.
  Url url(Route route) const;

 private:
  Markup refer(const Markup& text, const Url& url, const std::string& anchor = "") const;

  std::string label_{main_label};
  std::optional<std::set<std::string>> anchors_;
};

/// One page, without the document around it.
struct Article {
  std::string title;
  Markup content;
};

}  // namespace tapewatch::viewer
