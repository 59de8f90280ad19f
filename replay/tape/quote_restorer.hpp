#pragma once

#include <map>

#include "db/tape/part.hpp"
#include "db/tape/quote_block.hpp"
#include "decoders/feed_sink.hpp"
#include "decoders/ledger.hpp"

namespace tapewatch {

/// Reads the quotes that a merge of parts names, so that the next sink gets what the captures would give it.
/// It holds one slice of each lane, and reads only the blocks of the roots that the sink wants.
class QuoteRestorer final : public FeedSink {
 public:
  /// `parts` are in the order of the ledger's inputs.
  QuoteRestorer(const tape::Parts& parts, const Ledger& ledger, FeedSink& next)
      : parts_(parts), ledger_(ledger), next_(next) {}

  void on_event(Event&& event) override;
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override {
    next_.on_quotes(quotes, origin);
  }
  void on_kept_quotes(const KeptQuotes& quotes) override;

 private:
  /// In rows. An input is closed a reorder window before the last of its rows is used.
  static constexpr std::uint64_t long_unused = 4096;

  struct OpenSlice {
    std::uint32_t number = 0;
    std::uint64_t last_used = 0;
    std::vector<tape::BareQuote> messages;
  };

  const OpenSlice& slice_of(InputId input, RowPlace place);
  std::vector<tape::BareQuote> read_slice(const tape::Part& part, const tape::Slice& slice);

  const tape::Parts& parts_;
  const Ledger& ledger_;
  FeedSink& next_;
  std::map<std::pair<InputId, std::uint32_t>, OpenSlice> by_lane_;
  std::uint64_t uses_ = 0;
  std::vector<OptionQuote> batch_;
};

}  // namespace tapewatch
