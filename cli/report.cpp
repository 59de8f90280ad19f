#include "viewer/report.hpp"

#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

#include <fmt/core.h>
#include <unistd.h>

#include "cli/commands.hpp"
#include "cli/result_options.hpp"
#include "db/read/alert_filter.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

struct ReportArguments {
  DatabaseOption db;
  viewer::ReportSubject subject;
  std::string date;
  std::string out;
};

void refuse_to_overwrite_database(const ReportArguments& arguments) {
  for (const char* suffix : {"", "-wal", "-shm"}) {
    std::error_code missing;
    if (std::filesystem::equivalent(arguments.out, arguments.db.path + suffix, missing)) {
      throw UsageError(fmt::format("--out {} would overwrite the database", in_quotes(arguments.out)));
    }
  }
}

/// An ordinary file appears whole or not at all. A link, a pipe or a device is written through.
void save_report(const std::string& path, const std::string& html) {
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::symlink_status(path, error);
  const bool in_place = exists(status) && !is_regular_file(status);
  const std::string draft = in_place ? path : fmt::format("{}.{}.part", path, getpid());
  std::ofstream file(draft, std::ios::binary);
  file << html;
  file.close();
  if (file && (in_place || std::rename(draft.c_str(), path.c_str()) == 0)) return;
  const std::string cause = std::strerror(errno);
  if (!in_place) std::filesystem::remove(draft, error);
  throw Error(fmt::format("{}: cannot write the report: {}", path, cause));
}

ExitStatus write_report(const ReportArguments& arguments) {
  viewer::ReportSubject subject = arguments.subject;
  subject.scope.date = parse_date_filter("date", arguments.date);
  const Database db = arguments.db.open();
  refuse_to_overwrite_database(arguments);
  const viewer::Report report = viewer::make_report(db, subject);
  if (arguments.out == "-") {
    std::cout << report.html;
  } else {
    save_report(arguments.out, report.html);
  }
  if (report.alerts_left_out > 0) {
    tell_user(fmt::format("The report leaves out {} of lower rank, and says so. --limit includes more.",
                          counted(static_cast<std::uint64_t>(report.alerts_left_out), "alert")));
  }
  return ExitStatus::done;
}

}  // namespace

void declare_report(Command& command) {
  auto& arguments = command.arguments<ReportArguments>();
  viewer::ReportSubject& subject = arguments.subject;
  command.option("--out", "FILE", arguments.out, "The HTML file to write, or - for standard output");
  command.require("--out");
  command.option("--alert", "ALERT_ID", subject.alert_id, "Report on this alert");
  command.option("--auction", "AUCTION_ID", subject.auction_id, "Report on this auction");
  command.option("--date", "DATE", arguments.date,
                 "Report on this trading day; with --auction, that auction's day");
  command.option("--label", "LABEL", subject.scope.label, "Report on a what-if run");
  command.number("--limit", subject.limit, 1, 10'000,
                 "At most this many of a day's alerts, the highest scores first");
  arguments.db.declare(command);
  command.examples({"tapewatch report --alert 7c1k9w2m4x8p --out alert.html",
                    "tapewatch report --date 2023-03-15 --out day.html"});
  command.run([&arguments] { return write_report(arguments); });
}

}  // namespace tapewatch
