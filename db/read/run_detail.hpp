#pragma once

#include "db/published_run.hpp"
#include "db/read/selection.hpp"
#include "model/accounts.hpp"

namespace tapewatch {

struct StoredSkip {
  std::string reason;
  SkipUnit unit = SkipUnit::record;
  std::uint64_t count = 0;
  StoredSource first;
};

/// All that is needed to judge a run's inputs, and to reproduce it.
struct RunDetail {
  StoredRun run;
  PublishedRun totals;
  std::map<std::string, std::string> settings;
  std::vector<InputAccount> inputs;
  std::vector<ChannelAccount> channels;
  std::vector<StoredSkip> skipped;
  std::int64_t gap_count = 0;
  /// The page that was asked for, in time order.
  std::vector<GapAccount> gaps;
  /// Messages of the record that fitted nothing, by reason.
  std::map<std::string, std::int64_t> unlinked;
};

/// The run may be a superseded one. Throws NotFound if there is none with this id.
RunDetail run_detail(const Database& db, std::int64_t run_id, Page gaps = {});

}  // namespace tapewatch
