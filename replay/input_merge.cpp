#include "replay/input_merge.hpp"

#include <algorithm>

#include "decoders/miax/symbology.hpp"
#include "model/test_symbols.hpp"
#include "replay/input_review.hpp"
#include "replay/input_set.hpp"

namespace tapewatch {
namespace {

/// On the way to the caller's sink, gives MIAX's ids their names and marks the events of test symbols.
class NamingSink final : public FeedSink {
 public:
  NamingSink(miax::Symbology& symbology, FeedSink& next) : symbology_(symbology), next_(next) {}

  void on_event(Event&& event) override {
    if (!symbology_.resolve(event)) return;
    if (event.session == Session::regular && names_test_symbol(event.body)) event.session = Session::test;
    next_.on_event(std::move(event));
  }
  void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) override {
    while (!quotes.empty()) {
      const auto test =
          std::ranges::find_if(quotes, [](const OptionQuote& quote) { return is_test_symbol(quote.symbol); });
      if (test != quotes.begin()) next_.on_quotes({quotes.begin(), test}, origin);
      if (test == quotes.end()) return;
      on_event(to_event(*test, origin));
      quotes = {test + 1, quotes.end()};
    }
  }
  void on_kept_quotes(const KeptQuotes& quotes) override { next_.on_kept_quotes(quotes); }
  RootFilter* root_filter() override { return next_.root_filter(); }
  void on_passed_over(Feed feed, std::uint64_t count, Timestamp time, Source last) override {
    next_.on_passed_over(feed, count, time, last);
  }

 private:
  miax::Symbology& symbology_;
  FeedSink& next_;
};

/// Always advances the source that is due first, as far as the one that is due next. False if it stopped
/// at `options.until`.
bool merge_sources(const InputSources& sources, const MergeOptions& options, const MergeContext& context) {
  constexpr unsigned steps_between_reports = 256;
  InputSource* current = nullptr;
  for (unsigned step = 1;; ++step) {
    InputSource* first = nullptr;
    Due due;
    Due limit{options.until, Precedence::sessions};
    for (const auto& source : sources) {
      Due its = source->next_due();
      if (its < due) {
        std::swap(its, due);
        first = source.get();
      }
      limit = std::min(limit, its);
    }
    if (due.time > options.until) first = nullptr;
    if (current != nullptr && current != first) current->flush();
    if (first == nullptr) return options.until == never;
    current = first;
    current->advance(limit);
    if (step % steps_between_reports == 0 && options.on_progress) {
      options.on_progress({context.bytes_read, context.bytes_total, context.clock});
    }
  }
}

}  // namespace

void merge_inputs(const MergeOptions& options, const Settings& settings, Ledger& ledger, FeedSink& sink) {
  miax::Symbology symbology(settings.venue, ledger);
  NamingSink naming(symbology, sink);
  FixDecoder fix(settings, ledger);
  MergeContext context{settings, ledger, naming, fix, symbology, options.threads - 1};
  const bool complete = merge_sources(open_inputs(options, context), options, context);
  ledger.finish();
  if (complete) review_inputs(ledger, settings.input);
  if (complete) require_something_recognised(ledger);
}

}  // namespace tapewatch
