#pragma once

#include <string>
#include <vector>

#include "db/database.hpp"

namespace tapewatch {

enum class ReviewStatus : std::uint8_t { open, in_review, escalated, closed };
constexpr auto names_of(ReviewStatus /*unused*/) { return names("open", "in_review", "escalated", "closed"); }

/// In any letter case. Throws UsageError.
ReviewStatus parse_review_status(std::string_view text);

/// A review belongs to an alert's id, not to a run, so it outlives any new replay of the day.
struct Review {
  static constexpr std::size_t max_text_bytes = 65'536;

  std::string alert_id;
  Timestamp time;
  std::string reviewer;
  ReviewStatus status = ReviewStatus::open;
  std::string comment;
};

/// The name of the account that runs this process.
std::string default_reviewer();

/// Appends the review, and returns it as stored: just after the alert's last one, if its own time is
/// earlier. Throws UsageError if it names no reviewer or closes the alert without a comment, and
/// Error if no run raised the alert.
Review add_review(const Database& db, Review review);

/// Oldest first.
std::vector<Review> reviews_of(const Database& db, std::string_view alert_id);

/// Adds the reviews that `to` lacks, and returns their number. The caller holds a transaction.
std::int64_t copy_reviews(const Database& from, const Database& to);

}  // namespace tapewatch
