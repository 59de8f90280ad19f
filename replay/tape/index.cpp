#include "replay/tape/index.hpp"

#include <algorithm>

#include "replay/input_review.hpp"
#include "replay/tape/splicer.hpp"

namespace tapewatch {
namespace {

class UnheardSink final : public FeedSink {
 public:
  void on_event(Event&& /*event*/) override {}
  void on_quotes(std::span<const OptionQuote> /*quotes*/, QuoteOrigin /*origin*/) override {}
  void on_kept_quotes(const KeptQuotes& /*quotes*/) override {}
};

bool is_whole_tape(const Tape& tape) {
  return !tape.place().empty() &&
         TapeFolder(tape.place()).files(tape::FileKind::part).size() == tape.parts().size();
}

}  // namespace

std::vector<IndexedInput> add_to_tape(const MergeOptions& options, const std::string& folder,
                                      const Settings& settings, Ledger& ledger) {
  const Tape tape = Tape::open(options, folder, settings, ledger).value();
  try {
    if (UnheardSink unheard; is_whole_tape(tape)) {
      tape.splice(settings, std::nullopt, ledger);
    } else {
      merge_inputs(merge_of(tape.parts(), options), settings, ledger, unheard);
    }
  } catch (const NothingRecognised& nothing) {
    // A quiet minute of a rotated capture is one of its day's inputs all the same.
    ledger.warn(nothing.what());
  } catch (const Error& error) {
    for (const IndexedInput& input : tape.indexed()) {
      const std::string_view message = error.what();
      if (input.is_new && (message.starts_with(input.path + ":") || message.starts_with(input.path + ",")))
        std::filesystem::remove(input.part->file->path());
    }
    throw;
  }
  return tape.indexed();
}

}  // namespace tapewatch
