#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/exchange.hpp"

// The exchange's tests are tables in this notation, one step to a line. A line may start with a
// time: @50 is 50 ms after 10:00, and @15:59:59.960 is a time of day.
//
//   quote   A CBOE 1.15x100 1.25x100c10      c10: of which Priority Customers; "-": no such side
//   maker   A MM1 1.15x10 1.25x10            then post_only, mask=3
//   order   1 BD1 buy 20 A-B 2.25 aoa        or "market"; then a time in force, flags and a stock mark
//   prime   1 CU1 buy 50 A 1.20 iso          also qcc and customer_cross; the contra is order 9 of INIT
//   cancel  1 BD1                            or "-" for no member
//   replace 1 BD1 2 30 A 1.16                the new id, size and price
//   mass_cancel BD1 day_orders XYZ           then mask=1
//   adopt_fill 1 5                           also undo_fill, adopt_removal and adopt_acceptance
//   status  halted                           or open, restricted, or bands LOW HIGH
//   series  A european                       or D, close=16:15, width=0.10, underlying=NEW
//   set     mpc_setting 0.00                 also date and venue; before anything else
//   ? fills 1 = 10@1.90 BD1, 10@2.10 BD3     also events and collars; and "? auctions = ..."
//   ? book A = buy 5@1.15 BD1                checked at that point; the others, when all is over
//
// A, B, C and D are calls struck at 50, 55, 60 and 40; P is the 50 put, L a later 50 call, X the stock
// and Z a call on another stock. A-2B buys one A and sells two B. Members named CU are Priority
// Customers, and those named MM are makers.

namespace tapewatch::test {

/// How a table is turned before it is played. Its results are turned back before they are compared.
struct View {
  /// Every price is reflected, so that buys become sells and bids become offers.
  bool mirrored = false;
  /// Every strategy is written with its legs in reverse order and on the other side.
  bool reversed = false;
};

struct Played {
  std::vector<Outcome> outcomes;
  /// What was still on the books at the end.
  std::vector<Exchange::Resting> resting;
  /// Where each step's outcomes end.
  std::vector<std::size_t> step_ends;
  /// Every outcome as a line, turned back.
  std::vector<std::string> transcript;
};

/// Plays a table and checks its `?` lines.
Played play(std::string_view table, View view = {});

/// For buyers and for sellers, with strategies written both ways.
void holds_for_both_sides(std::string_view table);
/// For a rule that is not its own mirror image: only the strategies are written both ways.
void holds_as_written(std::string_view table);

}  // namespace tapewatch::test
