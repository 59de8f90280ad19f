#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "decoders/fix/fix_decoder.hpp"

namespace tapewatch::fuzz {

/// What the FIX, MEI and TCP targets need around the code under test.
struct OrderEntry : EventSink {
  static constexpr Timestamp start = from_epoch_ns(1'678'888'800'000'000'000);

  OrderEntry() { ledger.add_input("fuzz"); }

  void on_event(Event&& event) override {
    ++events;
    if (const Instrument* instrument = instrument_of(event.body)) to_string(*instrument);
  }

  /// Only a message that is used has events.
  void check(const MessageResult& result) {
    if (result.kind != MessageResult::Kind::used && events > 0) std::abort();
    events = 0;
  }

  Settings settings;
  Ledger ledger;
  FixDecoder fix{settings, ledger};
  std::size_t events = 0;
};

inline std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

}  // namespace tapewatch::fuzz
