#pragma once

#include <memory>
#include <optional>

#include "engine/matcher/matcher.hpp"
#include "engine/simple/leg_alarms.hpp"
#include "engine/simple/prime_interest.hpp"

namespace tapewatch::matching {

/// The simple book of one series, its PRIME, and its part as a leg of strategies. A stock has a
/// matcher only as a leg.
class SeriesMatcher final : public Matcher {
 public:
  SeriesMatcher(VenueDay& day, SeriesId id);
  ~SeriesMatcher() override;

  const std::string& underlying() const override { return book_.series().underlying; }
  Hours hours() const override;
  void refresh() override { book_.refresh(); }
  PriceRange national() const override { return prices_of(book_.national()); }
  std::optional<Ruling> refusal(const LiveOrder& order) const override;
  std::optional<Ruling> refusal(const LiveOrder& agency, const LiveOrder& contra) const override;

  SeriesId id() const { return id_; }
  const SeriesBook& book() const { return book_; }
  const UnderlyingState& underlying_state() const { return *state_; }
  /// The series has a new definition.
  void redefine();
  /// A venue has a new quote.
  void on_quote();

  MakerQuotes& maker_quotes() { return quotes_; }
  const MakerQuotes& maker_quotes() const { return quotes_; }
  /// Replaces those sides of a maker's quote that `sides` has.
  void requote(StandingQuote& quote, const Bbo& sides, const QuoteMessage& message);

  void set_alarm(const Alarm& alarm, Matcher& strategy);
  void clear_alarm(const Alarm& alarm, const Matcher& strategy);
  /// Fills `quantity` at the best price on `side` for one leg of a complex order.
  void trade_leg(Side side, Quantity quantity, const TicketRef& complex_order, std::string_view auction_id);

  /// QuoteForecast's own: the series that last followed this one in a bulk quote.
  SeriesMatcher* quoted_next = nullptr;

 private:
  void route(LiveOrder& order) override;
  void route(LiveOrder& agency, const OrderList& contras) override;
  void catch_up() override;
  void execute(RunningAuction& auction) override;
  void release(Mechanism mechanism, Side side, Price start_price) override;
  Bound resting_price(const LiveOrder& order) const override;
  void work(LiveOrder& order) override;
  void make_room_for(LiveOrder& order, Price price) override;

  /// Whether the running PRIME's agency order could trade with it.
  bool reaches_agency_order(const LiveOrder& order) const;
  void defer(LiveOrder& order);
  /// What an order that can trade no more has stopped short of, as a clause.
  std::string short_of(const LiveOrder& order) const;
  /// The best price that `order` can trade at now, if it is no further than `reach`.
  std::optional<Price> next_price(const LiveOrder& order, Bound reach) const;
  void rest(LiveOrder& order);
  void handle_zero_bid(LiveOrder& order);
  void sweep(LiveOrder& agency);
  void absorb_anonymous(Side side);
  void update_watch();

  SeriesId id_;
  SeriesBook book_;
  const UnderlyingState* state_ = nullptr;
  /// Copied from the series' terms, to spare each quote a cache miss.
  Timestamp opens_;
  Timestamp closes_;
  MakerQuotes quotes_;
  std::unique_ptr<PrimeInterest> prime_;
  LegAlarms alarms_;
  /// The away prices that the managed orders were last priced from.
  PriceRange managed_from_;
  bool watching_ = false;
};

}  // namespace tapewatch::matching
