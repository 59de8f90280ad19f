#pragma once

#include <string>
#include <string_view>

#include "model/time.hpp"
#include "model/venue.hpp"

namespace tapewatch {

/// Twelve letters and digits: 60 bits of a digest. `subject` tells this alert from the detector's
/// others on that date and venue, and must not depend on how or where the inputs were read.
std::string derive_alert_id(std::string_view detector, Date date, Venue venue, std::string_view subject);

/// Two names as one subject, such that no other two give the same.
std::string joined_subject(std::string_view first, std::string_view second);

}  // namespace tapewatch
