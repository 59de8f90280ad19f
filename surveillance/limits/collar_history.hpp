#pragma once

#include <limits>
#include <optional>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/protections/price_limit.hpp"
#include "surveillance/detector.hpp"
#include "surveillance/national_quotes.hpp"

namespace tapewatch {

/// A limit that binds a fill, in the sign of the fill's order, and what it was derived from.
struct BindingLimit {
  PriceLimit limit;
  Timestamp since;
  /// Present if the exchange itself published it.
  std::optional<Sighting> notice;
  /// For a collar taken from the cNBBO: when that was read, and the quotes that made it.
  std::optional<Timestamp> read_at;
  std::vector<LegQuote> quotes;
  /// A cause of low confidence in a breach of it.
  std::string doubt;
};

/// Each live complex order's collars, and each cLEP price announced today, with the benefit of every
/// doubt about what the exchange saw and when.
class CollarHistory {
 public:
  explicit CollarHistory(const DetectorContext& context) : context_(context) {}

  void add(const Collar& collar);
  void add(const AuctionStarted& started);
  void add(const OrderEvent& event);
  void add(const Fill& reported);

  /// When limits_on() has all it needs.
  Timestamp known_at(const Fill& fill) const;
  /// The announced price of the fill's cLEP, or else its order's most lenient collar at that moment; and its
  /// temporary collar, if the fill is in that auction.
  std::vector<BindingLimit> limits_on(const Fill& fill) const;

 private:
  struct OrderCollars {
    std::vector<Collar> collars;
    std::optional<Timestamp> read_at;
    std::vector<LegQuote> quotes;
    /// How much further the exchange's MPC may lie than the model's, and the reason in words.
    Price slack;
    std::string slack_cause;
    /// Those from this position on follow from a price that the exchange announced, and need no slack.
    std::size_t announced_from = std::numeric_limits<std::size_t>::max();
    /// When it came to rest at its latest collar, and so began a cLEP auction there.
    std::optional<Timestamp> exposed_at;
    /// What the record shows to have filled, and when that was all of it. It steps no more after that.
    Quantity filled = 0;
    Timestamp finished_at = never;
  };

  /// In the side and sign of the canonical form.
  struct Announced {
    Side side = Side::buy;
    Price price;
    Sighting notice;
  };

  void allow_for_timing(const TicketRef& ticket);
  void allow_for_notice(const Auction& auction);
  std::optional<BindingLimit> market_collar_for(const Fill& fill, const OrderCollars& order) const;
  void allow_for_steps(BindingLimit& binding, const Fill& fill, const OrderCollars& order) const;
  std::optional<BindingLimit> temporary_collar_for(const Fill& fill, const OrderCollars& order) const;
  std::optional<BindingLimit> collar_by_notices(const Fill& fill, const OrderCollars& order) const;
  std::optional<BindingLimit> announced_price(const Fill& fill) const;
  void forget_finished_orders();

  DetectorContext context_;
  absl::flat_hash_map<TicketRef, OrderCollars> orders_;
  std::size_t next_cleanup_size_ = 1024;
  absl::flat_hash_map<std::pair<Instrument, std::string>, Announced> announced_;
  /// The time and price of each, by canonical instrument and side.
  absl::flat_hash_map<std::pair<Instrument, Side>, std::vector<std::pair<Timestamp, Price>>> clep_notices_;
};

}  // namespace tapewatch
