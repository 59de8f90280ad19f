#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/market/market_state.hpp"
#include "engine/reconcile/pending_print.hpp"

namespace tapewatch::reconcile {

struct LinkedAuction;
using AuctionRef = std::shared_ptr<LinkedAuction>;

/// One auction as the model ran it, as the exchange announced it, or both.
struct LinkedAuction {
  /// Canonical.
  Instrument instrument;
  std::optional<Auction> modelled;
  bool model_has_ended = false;
  /// In the sign of the notice, with the end that its timer, the close or a halt gives it.
  std::optional<Auction> announced;
  /// For an auction that the model did not start: the order that it must have been, if there is one.
  TicketRef presumed_initiator;

  /// The first rung of its cLEP ladder, unless that is itself.
  AuctionRef first_rung;
  int step = 1;
  /// In a first rung: a difference has been reported, and later rungs would only repeat it.
  bool has_differed = false;

  std::vector<PrintRef> prints;
  std::vector<Fill> fills;
  bool has_claimed_prints = false;
  /// A fill that the model made in it went unreported, and its report may only be late.
  bool awaits_reports = false;
  bool is_done = false;

  /// The record's account where there is one.
  const Auction& best() const { return announced ? *announced : *modelled; }
  const std::string& id() const { return best().auction_id; }
  bool has_end() const { return announced || model_has_ended; }
  LinkedAuction& ladder() { return first_rung ? *first_rung : *this; }

  const TicketRef& initiator() const { return modelled ? modelled->initiator : presumed_initiator; }
};

/// The auction's side and start price in the canonical sign.
Side canonical_side(const Auction& auction);
Price canonical_price(const Auction& auction);

/// What a notice and the market say of an auction as it begins.
Auction announced_auction(const AuctionNotice& notice, const Sighting& sighting, MarketState& market);

/// The record's account in the sign of the auctioned order, with what the model adds to it, but
/// without what traded.
Auction merged_auction(const LinkedAuction& linked);

/// Those of the prints near its end whose type and price an announced auction could have made.
std::vector<PrintRef> possible_prints(const LinkedAuction& linked, std::vector<PrintRef> nearby);

/// Narrows the prints to the auction's own: those that no other trade explains, nearest to the end first, up
/// to its size, and those of orders that joined it.
void keep_own_prints(LinkedAuction& linked, const InputSettings& input);

}  // namespace tapewatch::reconcile
