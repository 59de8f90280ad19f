#include "db/reviews.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>
#include <pwd.h>
#include <unistd.h>

#include "db/read/alert_detail.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

constexpr std::string_view review_columns = "alert_id, time_ns, reviewer, status, comment";

Review read_review(sql::Statement& row) {
  Review review;
  row.read(review.alert_id, review.time, review.reviewer, review.status, review.comment);
  return review;
}

/// Returns whether it was new.
bool insert_review(const Database& db, const Review& review) {
  return db.run(fmt::format("INSERT INTO review_rows ({0}) SELECT ?1, ?2, ?3, ?4, ?5 WHERE NOT EXISTS"
                            " (SELECT 1 FROM review_rows WHERE ({0}) IS (?1, ?2, ?3, ?4, ?5))",
                            review_columns),
                {review.alert_id, review.time, review.reviewer, review.status, review.comment}) > 0;
}

void check_review(const Review& review) {
  if (review.reviewer.empty()) throw UsageError("a review must name its reviewer");
  if (review.status == ReviewStatus::closed && review.comment.empty()) {
    throw UsageError("closing an alert needs a comment that says why");
  }
  if (std::max(review.reviewer.size(), review.comment.size()) > Review::max_text_bytes) {
    throw UsageError(
        fmt::format("a review's text is over the limit of {} bytes", with_commas(Review::max_text_bytes)));
  }
}

}  // namespace

ReviewStatus parse_review_status(std::string_view text) {
  if (const auto status = from_name<ReviewStatus>(to_lower(trim(text)))) return *status;
  throw UsageError(
      fmt::format("{} is not a status; use one of: {}", in_quotes(text), all_names<ReviewStatus>()));
}

std::string default_reviewer() {
  std::array<char, 4096> storage{};
  passwd account{};
  passwd* found = nullptr;
  getpwuid_r(geteuid(), &account, storage.data(), storage.size(), &found);
  return found != nullptr ? found->pw_name : fmt::format("uid {}", geteuid());
}

Review add_review(const Database& db, Review review) {
  review.reviewer = std::string(trim(review.reviewer));
  review.comment = std::string(trim(review.comment));
  check_review(review);
  review.alert_id = known_alert_id(db, review.alert_id);
  sql::Transaction transaction(db);
  // The last review sets the status, so it must sort last even if a clock was set back.
  const auto last =
      db.one<Timestamp>("SELECT max(time_ns) FROM review_rows WHERE alert_id = ?1", {review.alert_id});
  review.time = std::max(review.time, last + Duration(1));
  insert_review(db, review);
  transaction.commit();
  return review;
}

std::vector<Review> reviews_of(const Database& db, std::string_view alert_id) {
  return db.all(fmt::format("SELECT {} FROM review_rows WHERE alert_id = ?1 ORDER BY time_ns, review_id",
                            review_columns),
                {alert_id}, read_review);
}

std::int64_t copy_reviews(const Database& from, const Database& to) {
  std::int64_t added = 0;
  sql::Statement row =
      from.query(fmt::format("SELECT {} FROM review_rows ORDER BY review_id", review_columns));
  while (row.next()) added += insert_review(to, read_review(row)) ? 1 : 0;
  return added;
}

}  // namespace tapewatch
