#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/complex/leg_watch.hpp"
#include "engine/complex/strategy_book.hpp"

namespace tapewatch::matching {

/// One strategy, however it is written: where each order goes, and when auctions start.
class StrategyMatcher final : public Matcher {
 public:
  /// `legs` are in canonical form, and `matchers` are theirs.
  StrategyMatcher(VenueDay& day, std::vector<Leg> legs, std::vector<SeriesMatcher*> matchers);

  const std::string& underlying() const override { return underlying_; }
  Hours hours() const override { return legs_.hours(); }
  void refresh() override { legs_.refresh(); }
  PriceRange national() const override { return legs_.national(); }
  Price price_step() const override { return legs_.price_step(); }
  std::optional<Ruling> refusal(const LiveOrder& order) const override;
  std::optional<Ruling> refusal(const LiveOrder& agency, const LiveOrder& contra) const override;

  void succeed(LiveOrder& successor) override;
  void adopt_clep_price(LiveOrder& order, Price price) override;

  void state_phase(std::optional<Phase> phase) { legs_.state_phase(phase); }
  /// A leg has a new definition.
  void redefine();

 private:
  void route(LiveOrder& order) override;
  void route(LiveOrder& agency, const OrderList& contras) override;
  bool resume_clep(LiveOrder& order, Quantity open) override;
  void catch_up() override;
  void reevaluate() override;
  void execute(RunningAuction& auction) override;
  void release(Mechanism mechanism, Side side, Price start_price) override;
  Bound resting_price(const LiveOrder& order) const override { return book_.resting_price(order); }
  void work(LiveOrder& order) override;
  void make_room_for(LiveOrder& order, Price price) override;

  bool is_trading() const { return legs_.market().phase == Phase::trading; }
  void report_floor(const LiveOrder& order);
  void join_auction(LiveOrder& order);
  void defer(LiveOrder& order);
  void rest(LiveOrder& order);
  void follow_market();

  void begin(LiveOrder& initiator, AuctionTerms terms);
  void begin_complex_auction(LiveOrder& initiator, Why why);
  void begin_clep();
  void auction_resting_order(int percent, std::string_view rule);
  void step_collars(Side side, Price start_price);

  StrategyLegs legs_;
  StrategyBook book_;
  LegWatch watch_;
  std::string underlying_;
  /// The market that the orders were last brought in line with.
  std::optional<StrategyMarket> followed_;
  /// It has had orders while closed, and has not traded since.
  bool opening_ = false;

  // The state of the market when the latest auction began.
  std::optional<Timestamp> auction_began_;
  bool is_wide_cprime_ = false;
  Bbo legs_at_start_;

  struct EndedClep {
    Timestamp end;
    Side side = Side::buy;
    Price price;
  };
  /// The latest cLEP auction that ran out its timer.
  std::optional<EndedClep> ended_clep_;
  /// Set while the record is putting back an order whose next cLEP auction has been running since then.
  std::optional<Timestamp> next_clep_start_;
};

}  // namespace tapewatch::matching
