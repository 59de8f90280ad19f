#pragma once

#include "decoders/fix/fields.hpp"
#include "decoders/fix/message_type.hpp"
#include "model/event.hpp"
#include "model/settings.hpp"

namespace tapewatch::fix {

/// The venue that a message goes to or comes from: by tag 100, or else by its session's CompIDs. Nothing
/// if neither says. A tag 100 that is not understood gives Venue::unknown, never the home venue.
std::optional<Venue> venue_of(Fields fields, const FixSettings& settings);

/// The venue that tag 207 of a fill names, where a letter is OPRA's. Nothing if it is not understood.
std::optional<Venue> venue_of_fill(Fields fields, const FixSettings& settings);

/// An order in one series to another venue, its cancel or replace, or a report that fills or ends it. Nothing
/// for any other message. Reads only what every venue's dialect shares. Throws Malformed.
std::optional<EventBody> read_routed(MessageType type, Fields fields, Venue venue);

}  // namespace tapewatch::fix
