#pragma once

#include <vector>

#include <absl/container/flat_hash_map.h>

#include "surveillance/alerts/cancellations.hpp"
#include "surveillance/detector.hpp"

namespace tapewatch {

/// An execution in the closing window, on any venue.
struct ClosingSale {
  /// In the sign of the instrument's canonical form.
  Traded traded;
  std::string auction_id;
  /// The NBBO or cNBBO just before it, where published quotes show one.
  PriceRange national;
  /// Of a fill, and zero for a print.
  std::uint64_t execution = 0;
};

/// The executions that could be an instrument's last price of the day, and their cancels.
class ClosingSales {
 public:
  explicit ClosingSales(const DetectorContext& context) : context_(context) {}

  void on_event(const Event& event);
  void on_outcome(const Outcome& outcome);

  /// Those in a canonical instrument that no cancel took back, oldest first. Final at the end of the day.
  std::vector<ClosingSale> standing(const Instrument& instrument) const;

 private:
  void add(ClosingSale sale);
  bool are_one_trade(const ClosingSale& a, const ClosingSale& b) const;

  DetectorContext context_;
  absl::flat_hash_map<Instrument, std::vector<ClosingSale>> sales_;
  Cancellations cancellations_;
};

}  // namespace tapewatch
