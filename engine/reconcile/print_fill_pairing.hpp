#pragma once

#include <map>
#include <tuple>

#include <absl/container/inlined_vector.h>

#include "engine/reconcile/context.hpp"
#include "engine/reconcile/pending_print.hpp"
#include "engine/reconcile/short_queue.hpp"

namespace tapewatch::reconcile {

/// A concluded fill while it waits for its prints.
struct HeldFill {
  explicit HeldFill(Fill&& concluded) : fill(std::move(concluded)), unshown(fill.size) {}

  Fill fill;
  /// The size that no print shows yet.
  Quantity unshown = 0;
  absl::InlinedVector<PrintRef, 1> prints;
};
using HeldFillRef = std::shared_ptr<HeldFill>;

/// Records that this much of the fill is in the print.
void link_fill(HeldFill& fill, const PrintRef& print, Quantity size);

/// The prints and fills of one instrument, price and side that no trade id links. A fill takes the
/// nearest print of its size. Failing that, a print is linked only to orders that can explain all of it,
/// so that a member is never named on a larger trade that may be someone else's.
class PrintFillPairing {
 public:
  /// `side` is in the canonical sign.
  PrintFillPairing(const Context& context, Side side) : context_(context), side_(side) {}

  void add(const PrintRef& print);
  /// Every print within a link of the fill must have been added.
  void add(const HeldFillRef& fill) { fresh_.push_back(fill); }

  /// Links the print to the fills that are known so far.
  void explain(const PendingPrint& print);

  // Each makes the last attempt to link its argument.
  void release(const PendingPrint& print);
  void release(const HeldFill& fill);

 private:
  /// Size, time and number.
  using Key = std::tuple<Quantity, Timestamp, std::uint64_t>;

  static Key key_of(const PendingPrint& print) { return {print.size(), print.print.time, print.number}; }
  bool is_free(const PendingPrint& print) const { return !print.claimed[side_]; }
  void match_sizes();
  PrintRef take_nearest(const Fill& fill);
  void split_next_print();
  void drop_first_unshown();

  const Context& context_;
  Side side_;
  std::map<Key, PrintRef> by_size_;
  ShortQueue<PrintRef> unsplit_;
  absl::InlinedVector<HeldFillRef, 2> fresh_;
  /// Fills with no print of their size, oldest first, and their sum.
  ShortQueue<HeldFillRef> unshown_;
  Quantity unshown_size_ = 0;
};

}  // namespace tapewatch::reconcile
