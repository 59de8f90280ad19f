#pragma once

#include <map>

#include "surveillance/throughs/through_judge.hpp"

namespace tapewatch {

/// Picks out the prints and fills that must respect protected quotes, each once, and hands those
/// outside the NBBO to the judge. Other venues' prints are taken as they arrive. The home venue's
/// are taken as outcomes, when their feeds have been merged and their orders are known.
class ThroughFinder {
 public:
  ThroughFinder(const DetectorContext& context, FindingSink& sink, ThroughJudge::Offer offer)
      : context_(context), judge_(context, sink, std::move(offer)) {}

  void on_event(const Event& event);
  void on_outcome(const Outcome& outcome);

 private:
  void on_away_print(const Event& event, const Trade& print, SeriesId series);
  void on_home_print(const Print& print);
  void on_iso_prime_print(Execution execution, const Print& print);
  void on_fill(const Fill& fill);

  Execution execution_of(const Trade& print, SeriesId series, Timestamp time) const;
  void submit(const Execution& execution, Side side, const TicketRef& order);
  void remember_iso_prime_fill(SeriesId series, const Fill& fill);
  void remember_quotes(const Instrument& instrument, Timestamp time);
  std::vector<VenueQuote> quotes_at(SeriesId series, Timestamp time) const;
  std::optional<SeriesId> option_series(const Instrument& instrument) const;
  bool is_sweeping(const Ticket& ticket, Timestamp time) const;

  DetectorContext context_;
  ThroughJudge judge_;
  /// The quotes as each home print and ISO order found them, until its outcomes are in. History
  /// alone could not say whether a quote with the same time came before it or after.
  std::map<std::pair<Timestamp, SeriesId>, std::vector<VenueQuote>> found_quotes_;
  /// The agency orders of the ISO PRIME auctions that have just ended.
  std::map<std::pair<SeriesId, Timestamp>, TicketRef> iso_prime_fills_;
};

}  // namespace tapewatch
