#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "tests/engine/exchange/script.hpp"

namespace tapewatch::test {

using Words = std::vector<std::string>;

Instrument instrument_named(std::string_view text, View view);

/// Turns a side or a price of `instrument` into the view, or back.
Side turned(Side side, const Instrument& instrument, View view);
Price into_view(Price price, const Instrument& instrument, View view);
Price out_of_view(Price price, const Instrument& instrument, View view);

EventBody event_from(const Words& words, View view);
void apply_setting(Settings& settings, Date& date, const std::string& key, const std::string& value);

/// An outcome as a `?` line expects it: what it is about, as "fills 1", and its text. Both are empty
/// for an outcome that tables do not show.
std::pair<std::string, std::string> describe(const Outcome& outcome, View view);
std::string describe(const Exchange::Resting& resting, const Instrument& instrument, View view);

}  // namespace tapewatch::test
