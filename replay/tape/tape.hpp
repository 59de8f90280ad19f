#pragma once

#include "db/tape/splice.hpp"
#include "replay/tape/indexer.hpp"

namespace tapewatch {

/// The parts that one command reads, from any number of tapes. They give what their inputs would give.
class Tape {
 public:
  /// The tape files among the inputs, and parts for the other inputs: in `folder` if one is given, and else
  /// temporary. Nothing if there is neither a tape file nor a folder, and the inputs are then unread.
  static std::optional<Tape> open(const MergeOptions& options, const std::optional<std::string>& folder,
                                  const Settings& settings, const Ledger& ledger);

  const tape::Parts& parts() const { return parts_; }
  const std::vector<IndexedInput>& indexed() const { return indexed_; }
  /// The one folder that holds all the parts, in full. Empty if there is none.
  const std::string& place() const { return place_; }

  /// Gives the sink every event, as merge_inputs() does.
  void merge(const Settings& settings, Ledger& ledger, FeedSink& sink) const;

  /// Finds the splice for these settings, or makes it and leaves it on the tape if it can. The ledger gets
  /// the inputs' accounts, dates and warnings. With `only`, no other date has a run.
  tape::Splice splice(const Settings& settings, std::optional<Date> only, Ledger& ledger) const;

 private:
  explicit Tape(MergeOptions options) : options_(std::move(options)) {}

  void sort_parts(const Ledger& ledger);
  std::shared_ptr<const tape::TapeFile> find_or_make_splice(const Settings& settings,
                                                            std::optional<Date> only) const;

  MergeOptions options_;
  tape::Parts parts_;
  std::vector<IndexedInput> indexed_;
  std::string place_;
};

/// As merge_inputs(), for inputs that may include tapes.
void merge_inputs_or_tapes(const MergeOptions& options, const Settings& settings, Ledger& ledger,
                           FeedSink& sink);

}  // namespace tapewatch
