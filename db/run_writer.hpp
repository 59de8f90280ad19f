#pragma once

#include <memory>
#include <string>
#include <vector>

#include "db/published_run.hpp"
#include "db/stored_run.hpp"
#include "engine/outcomes.hpp"
#include "model/accounts.hpp"
#include "model/settings.hpp"
#include "model/shard.hpp"
#include "surveillance/findings.hpp"

namespace tapewatch {

struct RunHeader {
  Date trading_date;
  Venue venue = Venue::emerald;
  std::string label{main_label};
  Shard shard;
  /// The classes that the run was limited to, sorted. Empty: all.
  std::vector<std::string> underlyings;
  std::string settings_json;
  /// For the day-level detectors.
  CloseSettings close;
  bool adopts_record = true;
  /// Where its tape is, if it has one.
  std::string tape;
};

/// Takes the results of some of a run's classes, from one thread.
class RunSection : public OutcomeSink, public FindingSink {
 public:
  /// Stores what it still holds, on the caller's thread.
  virtual void end() = 0;
};

/// Stores the runs of one replay, all or none. Rows are staged apart from the database, which is
/// locked only while publish() copies them in.
class RunWriter : public OutcomeSink, public FindingSink {
 public:
  /// Throws at once if the path holds something other than a database that this version can write.
  explicit RunWriter(const std::string& database_path);
  ~RunWriter() override;

  /// What follows belongs to this run, until the next begins.
  void begin_run(const RunHeader& header);
  void on_outcome(Outcome&& outcome) override;
  void on_finding(Finding&& finding) override;
  void on_print_totals(const PrintTotals& totals) override;

  /// For a run that several threads make, each with its own section. None may be at work when the writer
  /// itself is given results.
  RunSection& add_section();

  /// Takes one Accounts for each run begun, in order. Runs the day-level detectors.
  std::vector<PublishedRun> publish(const std::vector<Accounts>& accounts, EarlierRuns earlier);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace tapewatch
