#pragma once

#include "model/event.hpp"

namespace tapewatch {

/// Where a tape keeps the quotes of one packet. db/tape/lane.hpp has the words.
struct RowPlace {
  std::uint32_t lane = 0;
  std::uint32_t slice = 0;
  std::uint32_t row = 0;
  std::uint32_t first_message = 0;

  bool operator==(const RowPlace&) const = default;
};

/// Consecutive quotes of one OPRA block, which are on a tape and have not been read from it.
struct KeptQuotes {
  Timestamp time;
  Source source;
  ChannelId channel = 0;
  Session session = Session::regular;
  RowPlace place;
  /// Their positions among the block's messages.
  unsigned first = 0;
  unsigned end = 0;

  unsigned count() const { return end - first; }
};

}  // namespace tapewatch
