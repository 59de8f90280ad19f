#pragma once

#include "decoders/text/intake.hpp"
#include "decoders/text/text_window.hpp"

namespace tapewatch::text {

/// Whether a line starts an object or a list, and `time` and `type` are among the keys.
bool looks_like_json_events(std::string_view head);

/// Reads JSON Lines to the end. Objects may also span lines, and stand in a list.
void read_json_events(TextWindow& window, Intake& intake);

}  // namespace tapewatch::text
