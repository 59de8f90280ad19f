#pragma once

#include <memory>

#include <absl/container/inlined_vector.h>

#include "engine/outcomes.hpp"
#include "model/conditions.hpp"

namespace tapewatch::reconcile {

/// A print while it waits for its copies on other feeds, its fills and its auction.
struct PendingPrint {
  /// An order that traded in it, and the auction in which it did.
  struct Party {
    TicketRef ticket;
    std::string auction_id;
  };

  Print print;
  CanonicalForm form;
  /// Counts the prints as they are read.
  std::uint64_t number = 0;
  /// Whether the fills on that side, in the canonical sign, are known.
  BySide<bool> claimed;
  bool is_pooled = false;
  absl::InlinedVector<Party, 2> parties;
  /// The auction that it is taken for unless a fill explains it.
  std::string presumed_auction_id;

  Price canonical_price() const { return form.convert(print.trade.price); }
  Quantity size() const { return print.trade.size; }

  /// Whether it shows an execution at its own time, unlike a cancel, a correction or a late print.
  bool is_current() const {
    const Trade& trade = print.trade;
    return trade.action == TradeAction::trade && trade.size > 0 && !is_late_print(trade.condition);
  }
};
using PrintRef = std::shared_ptr<PendingPrint>;

}  // namespace tapewatch::reconcile
