#pragma once

#include <string>
#include <utility>

#include <absl/container/inlined_vector.h>

#include "engine/reconcile/latest_by_id.hpp"
#include "engine/reconcile/linked_orders.hpp"

namespace tapewatch::reconcile {

/// Trade cancels and corrections. They amend the record, often hours later, and put no order back on
/// the book, so the model takes no part.
class TradeAmendments {
 public:
  /// A change to an older fill than these is still passed on, with only what its report says.
  static constexpr std::size_t max_remembered = 250'000;

  TradeAmendments(Context& context, LinkedOrders& orders) : context_(context), orders_(orders) {}

  void remember(const Fill& fill);
  void on_report(const Report& report, const Sighting& sighting);

  Timestamp next_deadline() const { return waiting_.next_deadline(); }
  void advance_to(Timestamp now);

 private:
  struct Original {
    TicketRef ticket;
    TicketRef contra;
    std::optional<Side> side;
    Price price;
    Quantity size = 0;
    std::string auction_id;
  };

  void apply(const Report& report, const Sighting& sighting);
  /// The trade id under which the fill that the report changes was remembered.
  std::string changed_trade(const Report& report) const;
  Original* find(const Report& report, const std::string& trade_id);
  void remember_execution(const std::string& member, const std::string& execution_id,
                          const std::string& trade_id);
  Original from_report(const Report& report, const Sighting& sighting);

  Context& context_;
  LinkedOrders& orders_;
  /// By trade id. One member can be on both sides of a trade.
  LatestById<absl::InlinedVector<Original, 1>> originals_{max_remembered};
  /// By execution id.
  LatestById<std::string> trade_ids_{max_remembered};
  /// A change waits as long as a fill does, so that it never overtakes its own.
  DelayQueue<std::pair<Report, Sighting>> waiting_;
};

}  // namespace tapewatch::reconcile
