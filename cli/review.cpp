#include <iostream>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/result_options.hpp"
#include "db/reviews.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

struct ReviewArguments {
  DatabaseOption db;
  std::string alert_id;
  std::string status;
  std::string comment;
  std::optional<std::string> reviewer;
};

ExitStatus record_review(const ReviewArguments& arguments) {
  const Review draft{.alert_id = arguments.alert_id,
                     .time = std::chrono::system_clock::now(),
                     .reviewer = arguments.reviewer ? *arguments.reviewer : default_reviewer(),
                     .status = parse_review_status(arguments.status),
                     .comment = arguments.comment};
  const Review review = add_review(arguments.db.open(), draft);
  std::cout << printable(fmt::format("{} is now {} (reviewer {})", review.alert_id, name(review.status),
                                     review.reviewer))
            << '\n';
  return ExitStatus::done;
}

}  // namespace

void declare_review(Command& command) {
  auto& arguments = command.arguments<ReviewArguments>();
  command.option("ALERT_ID", "", arguments.alert_id, "As `alerts` lists it");
  command.require("ALERT_ID");
  command.option("--status", "STATUS", arguments.status, all_names<ReviewStatus>());
  command.require("--status");
  command.option("--comment", "TEXT", arguments.comment, "Why. Needed to close an alert");
  command.option("--reviewer", "NAME", arguments.reviewer, "Who is reviewing (default: your account's name)");
  arguments.db.declare(command);
  command.examples(
      {"tapewatch review 7c1k9w2m4x8p --status closed --comment 'Routing report shows the sweep'"});
  command.run([&arguments] { return record_review(arguments); });
}

}  // namespace tapewatch
