#include "db/write/staged_run.hpp"

#include <absl/strings/str_join.h>

#include "db/write/account_rows.hpp"
#include "db/write/day_alerts.hpp"
#include "db/write/run_copy.hpp"
#include "model/version.hpp"

namespace tapewatch {

StagedRun::StagedRun(const Database& db, const RunHeader& header, std::int64_t run_id)
    : db_(db),
      run_{.run_id = run_id,
           .trading_date = header.trading_date,
           .venue = header.venue,
           .label = header.label,
           .shard = header.shard,
           .underlyings = absl::StrJoin(header.underlyings, ","),
           .settings = header.settings_json,
           .version = std::string(version()),
           .source_commit = std::string(source_commit()),
           .first_id = next_row_id(db),
           .adopts_record = header.adopts_record,
           .tape = header.tape},
      ids_(run_.first_id),
      background_(db),
      shared_(db) {
  write_day_settings(db, run_id, header.close);
  sections_.emplace_back(db, run_id, ids_, background_->sink());
}

void StagedRun::Section::end() {
  if (!outcomes) return;
  outcomes->flush();
  findings->flush();
  outcomes.reset();
  findings.reset();
  context.flush();
}

void StagedRun::end() {
  // The first goes last, because it takes the connection for its own thread.
  std::for_each(sections_.rbegin(), sections_.rend(), [](Section& section) { section.end(); });
  background_->drain();
  background_.reset();
  std::vector<EventNumbers*> numbers;
  for (Section& section : sections_) {
    section.context.finish();
    numbers.push_back(&section.numbers);
  }
  EventNumbers::correct(db_, numbers);
  run_.last_id = next_row_id(db_) - 1;
}

const StoredRun& StagedRun::list(const Accounts& accounts) {
  for (const Section& section : sections_) section.context.name_inputs(accounts.inputs);
  write_accounts(db_, run_.run_id, accounts);
  run_.inputs_digest = digest_of_inputs(accounts);
  list_run(db_, run_);
  return run_;
}

}  // namespace tapewatch
