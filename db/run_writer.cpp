#include "db/run_writer.hpp"

#include <cassert>
#include <deque>

#include "db/write/cancellations.hpp"
#include "db/write/publication.hpp"
#include "db/write/run_copy.hpp"
#include "db/write/staged_run.hpp"
#include "db/write/staging_file.hpp"
#include "model/error.hpp"

namespace tapewatch {
namespace {

std::vector<PublishedRun> publish_in_place(const Database& staging, const std::vector<StoredRun>& runs) {
  Publication publication(staging, EarlierRuns::keep);
  for (const StoredRun& run : runs) publication.adopt(run);
  return publication.finish();
}

std::vector<PublishedRun> publish_by_copy(const Database& staging, const std::vector<StoredRun>& runs,
                                          const Database& db, EarlierRuns earlier) {
  sql::Transaction transaction(db);
  Publication publication(db, earlier);
  for (const StoredRun& run : runs) {
    publication.add(run, [&](std::int64_t run_id) {
      copy_results(staging, run, db, run_id);
      copy_accounts(staging, run, db, run_id);
    });
  }
  std::vector<PublishedRun> published = publication.finish();
  transaction.commit();
  return published;
}

}  // namespace

struct RunWriter::State {
  explicit State(const std::string& database_path) : path(database_path), staging(database_path) {}

  void end_run() {
    if (!runs.empty()) runs.back().end();
  }

  std::string path;
  StagingFile staging;
  std::deque<StagedRun> runs;
};

RunWriter::RunWriter(const std::string& database_path) {
  check_database_is_writable(database_path);
  state_ = std::make_unique<State>(database_path);
}

RunWriter::~RunWriter() = default;

void RunWriter::begin_run(const RunHeader& header) {
  if (header.label.empty()) throw UsageError("the label is empty");
  state_->end_run();
  state_->runs.emplace_back(state_->staging.db(), header, std::ssize(state_->runs) + 1);
}

void RunWriter::on_outcome(Outcome&& outcome) {
  state_->runs.back().first_section().on_outcome(std::move(outcome));
}

void RunWriter::on_finding(Finding&& finding) {
  state_->runs.back().first_section().on_finding(std::move(finding));
}

void RunWriter::on_print_totals(const PrintTotals& totals) {
  state_->runs.back().first_section().on_print_totals(totals);
}

RunSection& RunWriter::add_section() { return state_->runs.back().add_section(); }

std::vector<PublishedRun> RunWriter::publish(const std::vector<Accounts>& accounts, EarlierRuns earlier) {
  assert(accounts.size() == state_->runs.size());
  if (accounts.empty()) return {};
  state_->end_run();
  std::vector<StoredRun> runs;
  for (StagedRun& staged : state_->runs) runs.push_back(staged.list(accounts[runs.size()]));

  StagingFile& staging = state_->staging;
  link_cancellations(staging.db());
  if (staging.destination_is_free()) {
    staging.build_indexes();
    std::vector<PublishedRun> published = publish_in_place(staging.db(), runs);
    if (staging.become_destination()) return published;
  }
  return publish_by_copy(staging.db(), runs, open_or_create_database(state_->path), earlier);
}

}  // namespace tapewatch
