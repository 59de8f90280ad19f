#pragma once

#include <array>
#include <tuple>

#include <absl/container/flat_hash_map.h>

#include "engine/reconcile/context.hpp"
#include "engine/reconcile/pending_print.hpp"
#include "engine/reconcile/short_queue.hpp"

namespace tapewatch::reconcile {

/// Tells a new print from another feed's copy of one. Identical prints on one feed are distinct
/// trades, so the nth on one feed is taken for the nth on another.
class PrintCopies {
 public:
  explicit PrintCopies(const Context& context) : context_(context) {}

  /// Merges a copy into its original, or else remembers the print. Returns it, and whether it is new.
  std::pair<PrintRef, bool> add(PendingPrint&& print);
  /// Prints are removed in the order in which they were added.
  void remove(const PendingPrint& print);

 private:
  /// Instrument, price, size, and whether it is a cancel.
  using Terms = std::tuple<Instrument, Price, Quantity, bool>;
  struct Alike {
    ShortQueue<PrintRef> prints;
    /// For each feed, the first of these that it has not carried.
    std::array<std::size_t, names_of(Feed{}).size()> next{};
  };

  static Terms terms_of(const PendingPrint& print);

  const Context& context_;
  absl::flat_hash_map<Terms, Alike> by_terms_;
};

}  // namespace tapewatch::reconcile
