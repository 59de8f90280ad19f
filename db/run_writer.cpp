#include "db/run_writer.hpp"

#include <cassert>
#include <deque>

#include <absl/strings/str_join.h>

#include "db/write/account_rows.hpp"
#include "db/write/batch_worker.hpp"
#include "db/write/cancellations.hpp"
#include "db/write/day_alerts.hpp"
#include "db/write/finding_rows.hpp"
#include "db/write/outcome_rows.hpp"
#include "db/write/publication.hpp"
#include "db/write/run_copy.hpp"
#include "db/write/staging_file.hpp"
#include "model/error.hpp"
#include "model/version.hpp"

namespace tapewatch {
namespace {

/// One run on its way into the staging file.
class StagedRun {
 public:
  StagedRun(const Database& db, const RunHeader& header, std::int64_t run_id)
      : run_{.run_id = run_id,
             .trading_date = header.trading_date,
             .venue = header.venue,
             .label = header.label,
             .shard = header.shard,
             .underlyings = absl::StrJoin(header.underlyings, ","),
             .settings = header.settings_json,
             .version = std::string(version()),
             .first_id = next_row_id(db)},
        context_(db, run_id),
        outcomes_(context_),
        findings_(context_) {
    write_day_settings(db, run_id, header.close);
  }

  void add(const Outcome& outcome) { outcomes_->add(outcome); }
  void add(const Finding& finding) { findings_->add(finding); }

  void end() {
    outcomes_->flush();
    findings_->flush();
    outcomes_.reset();
    findings_.reset();
    context_.finish();
    run_.last_id = next_row_id(context_.db()) - 1;
  }

  /// Runs are listed in the order that they began, which gives each the id that its rows carry.
  const StoredRun& list(const Accounts& accounts) {
    context_.name_inputs(accounts.inputs);
    write_accounts(context_.db(), run_.run_id, accounts);
    run_.inputs_digest = digest_of_inputs(accounts);
    list_run(context_.db(), run_);
    return run_;
  }

 private:
  StoredRun run_;
  RowContext context_;
  std::optional<OutcomeRows> outcomes_;
  std::optional<FindingRows> findings_;
};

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
  using Result = std::variant<Outcome, Finding>;

  explicit State(const std::string& database_path) : path(database_path), staging(database_path) {}

  void write(const Result& result) {
    std::visit([this](const auto& each) { runs.back().add(each); }, result);
  }

  void end_run() {
    worker.drain();
    if (!runs.empty()) runs.back().end();
  }

  std::string path;
  StagingFile staging;
  std::deque<StagedRun> runs;
  /// It alone touches the rest, except after drain().
  BatchWorker<Result> worker{[this](const Result& result) { write(result); }};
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

void RunWriter::on_outcome(Outcome&& outcome) { state_->worker.add(std::move(outcome)); }

void RunWriter::on_finding(Finding&& finding) { state_->worker.add(std::move(finding)); }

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
