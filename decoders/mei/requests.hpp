#pragma once

#include <optional>
#include <vector>

#include "decoders/wire.hpp"
#include "model/event.hpp"

// What market makers send. Each reader throws Malformed.

namespace tapewatch::mei {

/// A request's type in upper case is from before it stated when it was sent: MIAX Options' MEI 2.6a.
struct RequestHeader {
  std::string client_id;
  std::string member;
  /// By the member's own clock.
  std::optional<Timestamp> sent;
};
RequestHeader read_request_header(FieldReader& fields, std::string_view type);

// These start after the header.

/// `qq`, `qm` or `QM`. Gives the empty `events` one, of which only the body is set, for each quote. A bid and
/// an offer for one series become one quote, so that the new bid never meets the old offer. `home` tells the
/// entries' layout where the message's length does not.
void read_quotes(FieldReader& fields, const RequestHeader& header, std::string_view type, Venue home,
                 std::vector<Event>& events);

/// An Order, a Cancel or a Replace. Nothing for a fill-or-kill eQuote, which the model lacks.
std::optional<EventBody> read_simple_equote(FieldReader& fields, const RequestHeader& header);
std::optional<EventBody> read_complex_equote(FieldReader& fields, const RequestHeader& header);

MassCancel read_quote_cancel(FieldReader& fields, const RequestHeader& header);
/// None if it asks for neither simple nor complex interest.
std::vector<MassCancel> read_liquidity_cancel(FieldReader& fields, const RequestHeader& header);

}  // namespace tapewatch::mei
