#pragma once

#include <compare>
#include <cstdint>

#include "model/names.hpp"

namespace tapewatch {

enum class Feed : std::uint8_t { opra, tom, ctom, ais, mor, fix, mei, events };
constexpr auto names_of(Feed /*unused*/) {
  return names("opra", "tom", "ctom", "ais", "mor", "fix", "mei", "events");
}

/// An input file, by its position in the ledger.
using InputId = std::uint16_t;

/// An OPRA line, a MACH channel, a FIX or MEI session or an event file, by its position in the ledger.
using ChannelId = std::uint16_t;

/// Where something was read: a packet of a capture, a line of an event file or a message of a FIX
/// log, counted from 1.
struct Source {
  InputId input = 0;
  std::uint64_t record = 0;

  auto operator<=>(const Source&) const = default;
};

}  // namespace tapewatch
