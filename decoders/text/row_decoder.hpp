#pragma once

#include "decoders/ledger.hpp"
#include "decoders/text/numbers.hpp"
#include "decoders/text/row.hpp"
#include "model/event.hpp"

namespace tapewatch::text {

/// The channel of a row that names none.
inline constexpr std::string_view default_channel = "events";

/// What the ledger's name for a row's channel starts with: "opra ", or nothing for an event file's own.
std::string channel_prefix(Feed feed);

/// The event that a row states, all but its time, source and channel. Throws Malformed.
Event decode_row(const Row& row, DecimalMark mark);

/// The ledger's channel for the row.
ChannelId channel_of_row(const Row& row, Ledger& ledger);

}  // namespace tapewatch::text
