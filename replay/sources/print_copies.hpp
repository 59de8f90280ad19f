#pragma once

#include <cstdint>
#include <optional>
#include <tuple>

#include <absl/container/flat_hash_map.h>

#include "decoders/vendors/tick.hpp"

namespace tapewatch {

/// Finds the prints that two of a vendor's files both hold, as its trades and its trades with quotes do.
/// Counted twice, half a sweep would pass for a whole one.
class PrintCopies {
 public:
  /// The file that gave this print already, if one did. Ticks must come in order of time.
  std::optional<InputId> first_source(const vendors::Tick& print, Feed feed);

 private:
  using Terms = std::tuple<Feed, vendors::Tick::Kind, OptionSymbol, Venue, std::uint32_t, std::uint32_t, char,
                           std::uint32_t>;
  /// One file may have several equal prints. Only those beyond what any other has had are new.
  struct Tally {
    InputId first = 0;
    InputId latest = 0;
    std::size_t in_latest = 0;
    std::size_t given = 0;
  };

  Timestamp time_;
  absl::flat_hash_map<Terms, Tally> tallies_;
};

}  // namespace tapewatch
