#include "db/write/staged_run.hpp"

#include <absl/strings/str_join.h>

#include "db/write/account_rows.hpp"
#include "db/write/day_alerts.hpp"
#include "db/write/run_copy.hpp"
#include "model/version.hpp"

namespace tapewatch {

StagedRun::StagedRun(const Database& db, const RunHeader& header, std::int64_t run_id)
    : run_{.run_id = run_id,
           .trading_date = header.trading_date,
           .venue = header.venue,
           .label = header.label,
           .shard = header.shard,
           .underlyings = absl::StrJoin(header.underlyings, ","),
           .settings = header.settings_json,
           .version = std::string(version()),
           .source_commit = std::string(source_commit()),
           .first_id = next_row_id(db),
           .adopts_record = header.adopts_record},
      inserter_(db),
      context_(db, run_id, inserter_->sink()),
      outcomes_(context_),
      findings_(context_) {
  write_day_settings(db, run_id, header.close);
}

void StagedRun::end() {
  outcomes_->flush();
  findings_->flush();
  outcomes_.reset();
  findings_.reset();
  context_.flush();
  inserter_->drain();
  inserter_.reset();
  context_.finish();
  run_.last_id = next_row_id(context_.db()) - 1;
}

const StoredRun& StagedRun::list(const Accounts& accounts) {
  context_.name_inputs(accounts.inputs);
  write_accounts(context_.db(), run_.run_id, accounts);
  run_.inputs_digest = digest_of_inputs(accounts);
  list_run(context_.db(), run_);
  return run_;
}

}  // namespace tapewatch
