#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "decoders/fix/fix_decoder.hpp"

// What the FIX, MEI and TCP tests share.

namespace tapewatch::test::order_entry {

using Lines = std::vector<std::string>;

/// 10:00 Eastern on 15 March 2023.
inline constexpr Timestamp ten_am = from_epoch_ns(1'678'888'800'000'000'000);

/// Every field that is set, on one line.
std::string summary(const EventBody& body);

/// Turns each | into SOH.
std::string with_soh(std::string_view text);

/// Puts a version, a body length and a checksum around fields that end in |.
std::string fix_message(std::string_view fields);

/// A FIX decoder with one input, and all that it produces.
struct Bench : EventSink {
  explicit Bench(const Settings& chosen = {});

  void on_event(Event&& event) override { events.push_back(std::move(event)); }

  /// The summaries of the events.
  Lines lines() const;
  /// The only channel's.
  ChannelCounts counts() const;
  /// "record tcp_no_payload 2"
  Lines skips() const;

  Settings settings;
  std::vector<Event> events;
  Lines warnings;
  Ledger ledger;
  FixDecoder fix;
};

}  // namespace tapewatch::test::order_entry
