#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "engine/market/feed_health.hpp"
#include "engine/market/series.hpp"
#include "engine/market/venue_quote.hpp"
#include "model/event.hpp"
#include "model/option_quote.hpp"
#include "model/settings.hpp"

namespace tapewatch {

/// One trading day's published market: every venue's quote in every series, their recent past, the
/// series' terms and the underlyings' states. It knows nothing of orders.
///
/// The home venue's quote in a series is ToM's once ToM has quoted it, and otherwise OPRA's.
///
/// An NBBO that an input states is one more quote, of Venue::nbbo. It shows only the sides for which no
/// venue's own quote speaks. Sampled quotes count only in a series that has no others from away venues,
/// and then only the latest.
class MarketState {
 public:
  /// Whoever must act between two quotes of a batch.
  class Observer {
   public:
    virtual ~Observer() = default;
    /// Called before a quote at or after `deadline` is applied.
    virtual void on_deadline(Timestamp time) = 0;
    /// Called after a quote in a watched series is applied.
    virtual void on_watched(SeriesId series, Timestamp time) = 0;

    Timestamp deadline = never;
  };

  /// `settings` must outlive it.
  MarketState(const Settings& settings, Date trading_date, Breadth breadth = Breadth::whole_market);
  ~MarketState();

  const Settings& settings() const { return settings_; }
  Date trading_date() const { return trading_date_; }
  Venue home_venue() const { return settings_.venue; }

  /// Applies a definition, quote, status or gap, and notes any event in health(). Returns the
  /// series whose quote changed, if it is watched.
  std::optional<SeriesId> apply(const Event& event);

  /// The quote path: applies a batch in order.
  void apply(std::span<const OptionQuote> quotes, Observer& observer, QuoteOrigin origin = {});

  /// Finds or adds.
  SeriesId id_of(const Security& security);
  std::optional<SeriesId> find(const Security& security) const;

  /// The reference stays valid, and shows any later definition.
  const Series& series(SeriesId id) const;
  /// The reference stays valid, and shows any later status.
  const UnderlyingState& underlying(const std::string& name) const;

  /// The underlying of any instrument; empty if it is unknown.
  std::string underlying_of(const Instrument& instrument);
  /// When an instrument stops trading: for a strategy, its earliest leg's close.
  Timestamp close_of(const Instrument& instrument);

  bool is_open(SeriesId id, Timestamp time) const;

  /// Watches are counted: each watch() needs its own unwatch().
  void watch(SeriesId id);
  void unwatch(SeriesId id);

  /// Never a sampled one.
  std::optional<VenueQuote> quote(SeriesId id, Venue venue) const;
  /// The current quote of every venue that has quoted the series, in order of venue letter.
  std::vector<VenueQuote> quotes(SeriesId id) const;
  /// The same as they stood at `time`, which must be within history_span() of the latest quote.
  std::vector<VenueQuote> quotes_at(SeriesId id, Timestamp time) const;

  /// Calls `visit` with the venue's current quote and then each earlier one, until it returns false.
  /// The walk reaches the quote that stood history_span() ago.
  void walk_back(SeriesId id, Venue venue, const std::function<bool(const VenueQuote&)>& visit) const;
  Duration history_span() const;

  /// The best firm quotes of the other venues, with the sizes at the best price summed.
  Bbo best_away(SeriesId id) const;
  /// The same, less those that are under self-help at `now`.
  Bbo best_away(SeriesId id, Timestamp now) const;
  /// The sides of the stated NBBO that name the home venue, while its own quote is unknown.
  Bbo best_named_home(SeriesId id) const;
  /// The same of all venues. For a stock, its NBBO.
  Bbo national(SeriesId id) const;
  Bbo national_at(SeriesId id, Timestamp time) const;
  /// The NBBO as the home venue works it out: less the venues under self-help then.
  Bbo exchange_national_at(SeriesId id, Timestamp time) const;

  /// Whether the home quote shows a rotation, or a halt that no later status has lifted.
  bool is_stopped_by(SeriesId id, const VenueQuote& home_quote) const;

  /// What may have ended the quote unseen by `time`, which is within the history: a halt, or its venue's
  /// long silence while others were heard.
  struct Interruption {
    enum class Kind : std::uint8_t { halt, silence };
    Kind kind = Kind::halt;
    Timestamp from;
    /// Of a silence.
    Timestamp to;
  };
  std::optional<Interruption> interruption(SeriesId id, const VenueQuote& quote, Timestamp time) const;

  const FeedHealth& health() const { return health_; }
  FeedHealth& health() { return health_; }

 private:
  struct Tables;

  std::optional<SeriesId> apply_quote(const Event& event, const Quote& quote);
  std::optional<SeriesId> apply_nbbo(const Event& event, const Nbbo& best);
  void apply_status(const Status& status, const Event& event);

  const Settings& settings_;
  Date trading_date_;
  FeedHealth health_;
  std::unique_ptr<Tables> tables_;
};

}  // namespace tapewatch
