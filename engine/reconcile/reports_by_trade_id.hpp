#pragma once

#include <span>
#include <string>

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include "engine/reconcile/linked_orders.hpp"

namespace tapewatch::reconcile {

using ContraReports = absl::InlinedVector<const ReportedFill*, 4>;

/// The recent fill reports by trade id, which names the two sides of an execution.
class ReportsByTradeId {
 public:
  explicit ReportsByTradeId(Context& context) : context_(context) {}

  /// The report stays in the log until every report that could be its other side is concluded.
  void add(const ReportedFillRef& fill);
  void forget_old(Timestamp now);

  /// The same report, if another connection or feed has carried it already.
  ReportedFill* original_of(const ReportedFill& fill) const;
  /// The reports that make up the whole of its other side, or none if the log does not show that.
  ContraReports contras_of(const ReportedFill& fill) const;

 private:
  /// The reports under the same trade id that were read nearest to it.
  std::span<ReportedFill* const> parties_to(const ReportedFill& fill) const;

  Context& context_;
  absl::flat_hash_map<std::string, absl::InlinedVector<ReportedFill*, 2>> by_trade_id_;
  DelayQueue<ReportedFillRef> expiring_;
};

bool includes_member(const ContraReports& fills, const std::string& member);

/// The order's side, or else the report's.
std::optional<Side> side_of(const ReportedFill& fill);

}  // namespace tapewatch::reconcile
