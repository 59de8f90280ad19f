#include <iostream>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/result_options.hpp"
#include "db/output/alert_listing.hpp"
#include "db/read/alert_detail.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

struct ShowArguments {
  DatabaseOption db;
  FormatOption format;
  std::string alert_id;
  std::string label{main_label};
};

void write_evidence_of(const AlertDetail& detail, ListFormat format) {
  Listing listing(std::cout, format, {{"time_et"}, {"role"}, {"path"}, {"record"}, {"detail"}});
  for (const StoredEvidence& evidence : detail.evidence) {
    const StoredSource& source = evidence.source;
    listing.add({evidence.time, evidence.role, source.path, source.path.empty() ? Cell() : source.record,
                 evidence.detail});
  }
  listing.finish();
}

void write_reviews_of(const AlertDetail& detail, ListFormat format) {
  Listing listing(std::cout, format, {{"time_et"}, {"reviewer"}, {"status"}, {"comment"}});
  for (const Review& review : detail.reviews)
    listing.add({review.time, review.reviewer, review.status, review.comment});
  listing.finish();
}

void write_alert_page(const AlertDetail& detail) {
  std::cout << printable(detail.alert.summary) << "\n\n";
  const Columns columns = alert_columns();
  const Cells cells = alert_cells(detail.alert);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i].text.empty() || columns[i].name == "summary" || columns[i].name == "time_ns") continue;
    std::cout << fmt::format("{:14}{}\n", columns[i].name, printable(cells[i].text));
  }
  for (const Party& party : detail.parties)
    std::cout << fmt::format("{:14}{}\n", party.role, printable(party.member));
  std::cout << (detail.evidence.empty() ? "\nNo evidence.\n" : "\nEvidence\n");
  write_evidence_of(detail, ListFormat::table);
  std::cout << (detail.reviews.empty() ? "\nNot reviewed yet.\n" : "\nReviews\n");
  write_reviews_of(detail, ListFormat::table);
}

void write_alert_object(const AlertDetail& detail) {
  std::cout << '{' << json_members(alert_columns(), alert_cells(detail.alert)) << ", "
            << json_members({{"standing"}}, {detail.standing}) << ",\n\"evidence\": ";
  write_evidence_of(detail, ListFormat::json);
  std::cout << ", \"reviews\": ";
  write_reviews_of(detail, ListFormat::json);
  std::cout << ", \"parties\": ";
  Listing parties(std::cout, ListFormat::json, {{"member"}, {"role"}});
  for (const Party& party : detail.parties) parties.add({party.member, party.role});
  parties.finish();
  std::cout << "}\n";
}

ExitStatus show_alert(const ShowArguments& arguments) {
  const Database db = arguments.db.open();
  check_label(db, arguments.label);
  const AlertDetail detail = alert_detail(db, arguments.alert_id, arguments.label);
  const ListFormat format = arguments.format.value();
  if (format == ListFormat::table) write_alert_page(detail);
  if (format == ListFormat::csv) write_evidence_of(detail, format);
  if (format == ListFormat::json) write_alert_object(detail);

  if (detail.alert.label != arguments.label) {
    tell_user(fmt::format("No run labelled {} raised this alert: it is from the label {}.",
                          in_quotes(arguments.label), in_quotes(detail.alert.label)));
  }
  if (detail.standing != AlertStanding::current) {
    tell_user(
        fmt::format("This alert is {}: the day's current results do not raise it.", name(detail.standing)));
  }
  return ExitStatus::done;
}

}  // namespace

void declare_show(Command& command) {
  auto& arguments = command.arguments<ShowArguments>();
  command.option("ALERT_ID", "", arguments.alert_id, "As `alerts` lists it");
  command.require("ALERT_ID");
  arguments.db.declare(command);
  command.option("--label", "LABEL", arguments.label, "Whose account to show, if several labels raised it");
  arguments.format.declare(command);
  command.examples(
      {"tapewatch show 7c1k9w2m4x8p", "tapewatch show 7c1k9w2m4x8p --format csv > evidence.csv"});
  command.run([&arguments] { return show_alert(arguments); });
}

}  // namespace tapewatch
