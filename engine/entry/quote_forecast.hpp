#pragma once

#include "engine/simple/series_matcher.hpp"
#include "model/prefetch.hpp"

namespace tapewatch::matching {

/// Guesses the series of the next quotes, and asks for their memory. A bulk quote runs along its class in
/// much the same order each time, and a quote's cost is nearly all cache misses. No result depends on a
/// guess.
class QuoteForecast {
 public:
  /// The instrument's matcher if it is the one expected, and otherwise null.
  SeriesMatcher* expected(const Instrument& instrument) const {
    return expected_ != nullptr && expected_->maker_quotes().are_in(instrument) ? expected_ : nullptr;
  }

  /// Call as each quote arrives. Those of one message have one time. `maker` is in the day's NameTable.
  [[gnu::always_inline]] void note(SeriesMatcher& matcher, const std::string& maker, Timestamp time) {
    const bool was_expected = &matcher == expected_;
    if (!was_expected) {
      prefetch(&matcher, sizeof(matcher));
      prefetch_quotes(matcher, maker);
      if (latest_ != nullptr && time == latest_time_) latest_->quoted_next = &matcher;
    }
    latest_ = &matcher;
    latest_time_ = time;
    expected_ = matcher.quoted_next;
    if (expected_ == nullptr) return;
    // Reading ahead of a failed guess would only add a miss.
    if (!was_expected) return prefetch(expected_, sizeof(matcher));
    prefetch_quotes(*expected_, maker);
    prefetch(expected_->quoted_next, sizeof(matcher));
  }

 private:
  [[gnu::always_inline]] static void prefetch_quotes(const SeriesMatcher& matcher, const std::string& maker) {
    if (StandingQuote* quote = matcher.maker_quotes().find_kept(maker)) {
      for (const Side side : both_sides) (*quote)[side].prefetch_terms();
    }
    for (const Side side : both_sides) {
      const auto& slots = matcher.open_orders().book().quotes(side).slots();
      prefetch(slots.data(), slots.size() * sizeof(RestingQuotes::Slot));
    }
  }

  SeriesMatcher* latest_ = nullptr;
  Timestamp latest_time_;
  SeriesMatcher* expected_ = nullptr;
};

}  // namespace tapewatch::matching
