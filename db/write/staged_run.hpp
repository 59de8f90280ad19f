#pragma once

#include <deque>

#include "db/run_writer.hpp"
#include "db/sql/background_insert.hpp"
#include "db/sql/shared_insert.hpp"
#include "db/write/finding_rows.hpp"
#include "db/write/outcome_rows.hpp"

namespace tapewatch {

/// One run on its way into the staging file. Its rows are packed on the threads that make them, where what
/// they describe is still in the cache.
class StagedRun {
 public:
  StagedRun(const Database& db, const RunHeader& header, std::int64_t run_id);

  /// Its rows are inserted on a thread of their own.
  RunSection& first_section() { return sections_.front(); }
  RunSection& add_section() { return sections_.emplace_back(db_, run_.run_id, ids_, shared_.sink()); }
  /// Call before the next run begins.
  void end();

  /// Runs must be listed in the order that they began, which gives each the id that its rows carry.
  const StoredRun& list(const Accounts& accounts);

 private:
  struct Section final : RunSection {
    Section(const Database& db, std::int64_t run_id, RowIds& ids, sql::BatchSink sink)
        : context(db, run_id, ids, std::move(sink)) {}

    void on_outcome(Outcome&& outcome) override { outcomes->add(outcome); }
    void on_finding(Finding&& finding) override { findings->add(finding); }
    void on_print_totals(const PrintTotals& totals) override { findings->add(totals); }
    void end() override;

    RowContext context;
    EventNumbers numbers;
    std::optional<OutcomeRows> outcomes{std::in_place, context, numbers};
    std::optional<FindingRows> findings{context};
  };

  const Database& db_;
  StoredRun run_;
  RowIds ids_;
  std::optional<sql::BackgroundInsert> background_;
  sql::SharedInsert shared_;
  std::deque<Section> sections_;
};

}  // namespace tapewatch
