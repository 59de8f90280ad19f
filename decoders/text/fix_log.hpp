#pragma once

#include "decoders/fix/fix_decoder.hpp"
#include "decoders/text/intake.hpp"
#include "decoders/text/text_window.hpp"

namespace tapewatch::text {

/// Reads a FIX log to its end, and queues each message with SOH between its fields.
void read_fix_log(TextWindow& window, Intake& intake, FixDecoder& fix);

}  // namespace tapewatch::text
