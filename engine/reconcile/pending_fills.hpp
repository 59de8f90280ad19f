#pragma once

#include <map>
#include <memory>
#include <vector>

#include <absl/container/inlined_vector.h>

#include "engine/reconcile/awaited_messages.hpp"

// One order's fills by the model and by the record. They are matched by quantity at each price, so
// it does not matter how either side splits them.

namespace tapewatch::reconcile {

struct ReportedFill;
struct LinkedOrder;
using OrderRef = std::shared_ptr<LinkedOrder>;

/// A model fill and a report score two for the same contra side, and one for the same size.
inline constexpr int perfect_likeness = 3;

/// The fills of one order, on one side of the comparison, that are not wholly matched yet.
template <typename Pending>
class OpenFills {
 public:
  using Position = typename std::multimap<Price, Pending*>::iterator;

  bool empty() const { return by_price_.empty(); }
  void add(Pending& fill) { fill.position = by_price_.emplace(fill.price(), &fill); }

  void remove(Pending& fill) {
    if (fill.position) by_price_.erase(*fill.position);
    fill.position.reset();
  }

  /// What is unmatched of the first few at this price.
  Quantity size_at(Price price) const {
    Quantity size = 0;
    auto each = by_price_.lower_bound(price);
    for (std::size_t n = 0; n < max_candidates && each != by_price_.end() && each->first == price;
         ++n, ++each)
      size += each->second->open;
    return size;
  }

  /// The oldest at this price of those that `likeness` rates highest.
  template <typename Likeness>
  Pending* best_at(Price price, std::optional<Side> side, const Likeness& likeness) const {
    Pending* best = nullptr;
    int best_likeness = -1;
    auto each = by_price_.lower_bound(price);
    for (std::size_t n = 0; n < max_candidates && best_likeness < perfect_likeness; ++n, ++each) {
      if (each == by_price_.end() || each->first != price) break;
      const int rating = fits(*each->second, side) ? likeness(*each->second) : -1;
      if (rating <= best_likeness) continue;
      best = each->second;
      best_likeness = rating;
    }
    return best;
  }

  /// The one nearest in price.
  Pending* near(Price price, std::optional<Side> side) const {
    const auto above = by_price_.lower_bound(price);
    Pending* higher = above != by_price_.end() && fits(*above->second, side) ? above->second : nullptr;
    if (above == by_price_.begin() || !fits(*std::prev(above)->second, side)) return higher;
    Pending* lower = std::prev(above)->second;
    return higher != nullptr && higher->price() - price < price - lower->price() ? higher : lower;
  }

 private:
  /// Only a maker's quote has fills on both sides.
  static bool fits(const Pending& fill, std::optional<Side> side) {
    return !side || !fill.side() || fill.side() == side;
  }

  std::multimap<Price, Pending*> by_price_;
};

/// What a contra side's reports show of an execution, as far as that is not yet attributed.
struct ShortContra {
  Quantity with_trade_id = 0;
  Quantity without = 0;
};

/// One of the model's fills while it waits for its report.
struct ModelFill : std::enable_shared_from_this<ModelFill> {
  Fill fill;
  OrderRef order;
  /// The size that no report accounts for.
  Quantity open = 0;
  std::optional<OpenFills<ModelFill>::Position> position;
  /// The other side of the execution, unless that is anonymous.
  std::weak_ptr<ModelFill> contra_fill;
  /// If a complex order legged into this one: its fill.
  std::weak_ptr<ModelFill> legged_by;
  /// The reports that account for the rest, and for how much each.
  absl::InlinedVector<std::pair<std::weak_ptr<ReportedFill>, Quantity>, 1> reports;
  /// The size that the trade ids show to have traded with another member than `fill.contra`.
  Quantity reassigned = 0;
  /// The size that was reported at another price, and that price.
  Quantity repriced = 0;
  Price reported_price;
  /// The size that the record shows not to have traded.
  Quantity refuted = 0;
  /// The record shows that `fill.contra` was not the other side.
  bool has_wrong_contra = false;
  /// Of `fill.size`, what was reported under a trade id.
  Quantity matched_by_id = 0;
  /// Set if the contra side's own reports show less than the model gave it.
  std::optional<ShortContra> short_contra;

  Price price() const { return fill.price; }
  std::optional<Side> side() const { return fill.side; }
};
using ModelFillRef = std::shared_ptr<ModelFill>;

/// The part of a reported fill that one of the model's fills explains.
struct Share {
  ModelFillRef model;
  Quantity size = 0;
};

/// A fill report while it waits for the model and for the other side's report. It has a price and a size.
struct ReportedFill : std::enable_shared_from_this<ReportedFill> {
  Report report;
  OrderRef order;
  Timestamp time;
  absl::InlinedVector<Sighting, 1> sightings;
  /// The size that no fill of the model accounts for.
  Quantity open = 0;
  std::optional<OpenFills<ReportedFill>::Position> position;
  absl::InlinedVector<Share, 1> shares;
  /// Rises as reports are read, and serves as the number of an execution that the model lacks.
  std::uint64_t number = 0;

  Price price() const { return *report.price; }
  Quantity size() const { return *report.size; }
  std::optional<Side> side() const { return report.side; }
};
using ReportedFillRef = std::shared_ptr<ReportedFill>;

Unlinked unlinked_report(std::string_view reason, const ReportedFill& report, std::string detail);

/// A report up to this late still counts as the model's fill, and not as a second one.
inline constexpr Duration report_patience = std::chrono::seconds(1);

/// A fill of the model that was concluded with no report, in case that is only late.
struct OverdueFill {
  Timestamp time;
  Price price;
  Quantity size = 0;
  AwaitedMessageRef missing;
  /// Null if the fill was passed on as modelled.
  std::shared_ptr<const Fill> refuted;
  /// The other side, if it has no reports of its own and was taken back with this one.
  std::shared_ptr<const Fill> refuted_contra_fill;
};

struct PendingFills {
  OpenFills<ModelFill> modelled;
  OpenFills<ReportedFill> reported;
  std::vector<OverdueFill> overdue;

  /// Reports of single legs that are not yet part of a strategy's fill.
  std::vector<ReportedFill*> legs;
  /// The legs up to this one do not make a whole.
  const ReportedFill* last_leg_tried = nullptr;
  /// The exchange reports this order's fills for the whole strategy, so its legs add nothing.
  bool has_strategy_reports = false;
  /// The latest report that shows a fill but not which: a lone leg, or one with no price or size.
  std::optional<Timestamp> vague_report;

  /// The size matched in the latest burst of fills, which tells a wrong size from a missing fill.
  Quantity matched = 0;
  Timestamp matched_since;
  /// What was reported beyond that, in the burst that began at `excess_since`.
  Quantity excess = 0;
  Timestamp excess_since;
  /// The latest model fill that was never reported. Cleared when a report matches one of the order's fills.
  AwaitedMessageRef latest_missing;
  /// The latest price difference, so that it is reported once however the fills are split.
  std::optional<std::pair<Price, Price>> mispriced;

  Quantity matched_near(const Context& context, Timestamp time) const {
    return context.close_in_time(matched_since, time) ? matched : 0;
  }
};

}  // namespace tapewatch::reconcile
