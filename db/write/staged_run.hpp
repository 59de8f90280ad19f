#pragma once

#include "db/run_writer.hpp"
#include "db/sql/background_insert.hpp"
#include "db/write/finding_rows.hpp"
#include "db/write/outcome_rows.hpp"

namespace tapewatch {

/// One run on its way into the staging file. Its rows are packed on the caller's thread, where what they
/// describe is still in the cache, and inserted on another.
class StagedRun {
 public:
  StagedRun(const Database& db, const RunHeader& header, std::int64_t run_id);

  void add(const Outcome& outcome) { outcomes_->add(outcome); }
  void add(const Finding& finding) { findings_->add(finding); }
  void add(const PrintTotals& totals) { findings_->add(totals); }
  /// Call before the next run begins.
  void end();

  /// Runs must be listed in the order that they began, which gives each the id that its rows carry.
  const StoredRun& list(const Accounts& accounts);

 private:
  StoredRun run_;
  std::optional<sql::BackgroundInsert> inserter_;
  RowContext context_;
  std::optional<OutcomeRows> outcomes_;
  std::optional<FindingRows> findings_;
};

}  // namespace tapewatch
