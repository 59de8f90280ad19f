#pragma once

#include <array>
#include <deque>
#include <tuple>

#include <absl/container/flat_hash_map.h>

#include "engine/record/context.hpp"
#include "engine/record/held_print.hpp"

namespace tapewatch::record {

/// Tells a new print from another feed's copy of one. Identical prints on one feed are distinct
/// trades, so the nth on one feed is taken for the nth on another.
class PrintCopies {
 public:
  explicit PrintCopies(const Context& context) : context_(context) {}

  /// Merges a copy into its original, or else remembers the print. Returns it, and whether it is new.
  std::pair<PrintRef, bool> add(HeldPrint&& print);
  /// Prints are removed in the order in which they were added.
  void remove(const HeldPrint& print);

 private:
  /// Instrument, price, size, and whether it is a cancel.
  using Terms = std::tuple<Instrument, Price, Quantity, bool>;
  struct Alike {
    std::deque<PrintRef> prints;
    /// For each feed, the first of these that it has not carried.
    std::array<std::size_t, names_of(Feed{}).size()> next{};
  };

  static Terms terms_of(const HeldPrint& print);

  const Context& context_;
  absl::flat_hash_map<Terms, Alike> by_terms_;
};

}  // namespace tapewatch::record
