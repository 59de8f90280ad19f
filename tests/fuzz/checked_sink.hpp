#pragma once

#include <cstdlib>

#include "decoders/feed_sink.hpp"
#include "decoders/ledger.hpp"

namespace tapewatch::fuzz {

/// Aborts on an event that could not be written out and read back.
struct CheckedSink final : FeedSink {
  void on_event(Event&& event) override {
    static_cast<void>(format_time(event.time));
    const Instrument* instrument = instrument_of(event.body);
    if (instrument == nullptr || !is_named(*instrument)) return;
    try {
      if (parse_instrument(to_string(*instrument)) != *instrument) std::abort();
    } catch (const std::exception&) {
      std::abort();
    }
  }
};

inline void check_accounts(const Ledger& ledger) {
  for (const InputAccount& input : ledger.accounts().inputs) {
    if (input.records != input.used + input.duplicates + input.skipped) std::abort();
  }
}

}  // namespace tapewatch::fuzz
