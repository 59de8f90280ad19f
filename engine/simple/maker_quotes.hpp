#pragma once

#include <memory>
#include <string>

#include <absl/container/inlined_vector.h>

#include "engine/book/quote_side.hpp"

namespace tapewatch::matching {

/// A maker's standing quote in one series. A side that is not quoted has nothing open.
struct StandingQuote {
  StandingQuote(Matcher& matcher, const QuotedSeries& series, const std::string& member)
      : bid(matcher, series, member, Side::buy, ask), ask(matcher, series, member, Side::sell, bid) {}
  StandingQuote(const StandingQuote&) = delete;
  StandingQuote& operator=(const StandingQuote&) = delete;

  QuoteSide& operator[](Side side) { return side == Side::buy ? bid : ask; }

  QuoteSide bid;
  QuoteSide ask;
};

/// The standing quotes of all who have quoted one series.
class MakerQuotes {
 public:
  struct Maker {
    /// In the day's NameTable.
    const std::string* name = nullptr;
    std::unique_ptr<StandingQuote> quote;
  };
  /// A series has few makers, and a list in place spares each quote a cache miss.
  using Makers = absl::InlinedVector<Maker, 8>;

  MakerQuotes(Matcher& matcher, QuotedSeries series) : matcher_(matcher), series_(std::move(series)) {}

  bool are_in(const Instrument& instrument) const {
    const auto* option = std::get_if<OptionSymbol>(&instrument);
    const auto* own = std::get_if<OptionSymbol>(&series_.instrument);
    return option != nullptr && own != nullptr ? *option == *own : instrument == series_.instrument;
  }
  const Makers& makers() const { return makers_; }
  /// Null if the member has never quoted the series.
  StandingQuote* find(const std::string& member) const;
  /// The same by the name's address, for a name from the day's NameTable.
  StandingQuote* find_kept(const std::string& member) const;
  /// Takes such a name too.
  StandingQuote& add(const std::string& member);

  /// For the quotes to come. Those that stand keep the underlying that they came under.
  void set_underlying(const std::string& underlying);

 private:
  Makers makers_;
  Matcher& matcher_;
  QuotedSeries series_;
};

}  // namespace tapewatch::matching
