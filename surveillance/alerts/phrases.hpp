#pragma once

#include <string>
#include <string_view>

#include "engine/outcomes.hpp"
#include "model/settings.hpp"

// The words that summaries and evidence share.

namespace tapewatch {

constexpr std::string_view past_tense(Side side) { return side == Side::buy ? "bought" : "sold"; }
constexpr std::string_view quote_side_name(Side side) { return side == Side::buy ? "bid" : "offer"; }
/// Where a price lies that is beyond another for this side.
constexpr std::string_view above_or_below(Side side) { return side == Side::buy ? "above" : "below"; }

/// "Complex Auction", "cLEP auction"
std::string_view mechanism_title(Mechanism mechanism);
/// Eastern: "15:59:59.960"
std::string clock_time(Timestamp time);
/// "40 ms old", "5.000 s old", "12 min old"
std::string age_phrase(Duration age);
/// "BD1's order 7", "MM1's quote"
std::string ticket_title(const Ticket& ticket);
/// "buy 10 XYZ230421C00050000 at 1.20"
std::string order_terms(const Order& order);

/// The cause of low confidence in what rests on a default that has no source.
std::string guess_doubt(UnsourcedRule rule);

/// An alert's statement as a whole sentence, with the cause of low confidence if it has one.
std::string summary_sentence(std::string_view statement, std::string_view doubt);

}  // namespace tapewatch
