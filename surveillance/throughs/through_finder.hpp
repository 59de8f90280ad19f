#pragma once

#include <map>
#include <utility>
#include <vector>

#include "surveillance/coverage.hpp"
#include "surveillance/home_book.hpp"
#include "surveillance/throughs/away_copies.hpp"
#include "surveillance/throughs/print_census.hpp"
#include "surveillance/throughs/through_judge.hpp"

namespace tapewatch {

/// Picks out the prints, fills and ISOs that must respect protected quotes, each once, and hands those
/// outside the NBBO to the judge. Other venues' prints are taken as they arrive. The home venue's
/// are taken as outcomes, when their feeds have been merged and their orders are known.
class ThroughFinder {
 public:
  ThroughFinder(const DetectorContext& context, FindingSink& sink, Coverage& coverage, HomeBook home_book,
                ThroughJudge::Offer offer)
      : context_(context),
        sink_(sink),
        coverage_(coverage),
        home_book_(std::move(home_book)),
        open_routes_(context.settings()),
        judge_(context, sink, open_routes_, std::move(offer)),
        copies_(context.settings().input.link_ms) {}

  void on_event(const Event& event);
  void on_outcome(const Outcome& outcome);
  /// Call after the last timer, and before alerts get their final confidence.
  void finish();

 private:
  void on_away_print(const Event& event, const Trade& print);
  void on_home_print(const Print& print);
  void on_iso_prime_print(Execution execution, const Print& print);
  void on_anonymous_iso_print(Execution execution);
  void on_iso(const Event& event, const Order& order, std::optional<Venue> routed_to);
  void on_route(const Event& event, const Route& route);
  void on_fill(const Fill& fill);
  void on_posted(const OrderEvent& posted);

  /// Counts the print, and returns it as an execution if it is to be judged.
  std::optional<Execution> admit(const Trade& print, Timestamp time, bool is_of_an_auction);
  /// The same for an execution of a member's ISO, which is no print.
  bool admit(Execution& execution);
  Execution execution_of(const Trade& print, SeriesId series, Timestamp time) const;
  void submit(const Execution& execution, Side side, const TicketRef& order);
  Bbo own_at_home(const Order& order) const;
  void remember_iso_prime_fill(SeriesId series, const Fill& fill);
  void remember_quotes(const Instrument& instrument, Timestamp time);
  std::vector<VenueQuote> quotes_at(SeriesId series, Timestamp time) const;
  std::optional<SeriesId> option_series(const Instrument& instrument) const;
  bool is_sweeping(const Ticket& ticket, Timestamp time) const;

  DetectorContext context_;
  FindingSink& sink_;
  Coverage& coverage_;
  HomeBook home_book_;
  OpenRoutes open_routes_;
  ThroughJudge judge_;
  AwayCopies copies_;
  PrintCensus census_;
  /// The quotes as each home print and ISO order found them, until its outcomes are in. History
  /// alone could not say whether a quote with the same time came before it or after.
  std::map<std::pair<Timestamp, SeriesId>, std::vector<VenueQuote>> found_quotes_;
  /// The agency orders of the ISO PRIME auctions that have just ended.
  std::map<std::pair<SeriesId, Timestamp>, TicketRef> iso_prime_fills_;
  /// Of the ISOs that came to rest at home, by member and id.
  absl::flat_hash_map<std::pair<std::string, std::string>, Price> rested_limits_;
};

}  // namespace tapewatch
