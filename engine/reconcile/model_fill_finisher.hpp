#pragma once

#include <vector>

#include "engine/reconcile/fill_matcher.hpp"

namespace tapewatch::reconcile {

/// Decides what becomes of the model's fills once their reports have had time to arrive. The size that no
/// report matched is either refuted or passed on as modelled.
class ModelFillFinisher {
 public:
  ModelFillFinisher(Context& context, LinkedOrders& orders, AwaitedMessages& awaited, AuctionLinker& auctions,
                    FillMatcher& matcher)
      : context_(context), orders_(orders), awaited_(awaited), auctions_(auctions), matcher_(matcher) {}

  /// Takes all the fills that are due at one instant.
  void finish(const std::vector<ModelFillRef>& fills);
  /// How much of a report's share the model's contra side can have supplied. Call once for each.
  Quantity take_contras_part(const ReportedFill& report, const Share& share);

 private:
  /// Whether the record shows that a fill reported at this price was not with the model's contra side.
  bool has_wrong_contra(const ModelFill& model, Price reported) const;
  void note_short_contra(ModelFill& model);
  void note_other_contras(ModelFill& model);
  std::shared_ptr<const Fill> unreported_contra_fill(const ModelFill& model) const;
  bool is_refuted(const ModelFill& model) const;
  void refute(const std::vector<ModelFillRef>& fills);
  bool repeats_a_missing_fill(const ModelFill& model) const;
  AwaitedMessageRef hold_missing_fill(const Fill& fill);
  void pass_on(const ModelFill& model);

  Context& context_;
  LinkedOrders& orders_;
  AwaitedMessages& awaited_;
  AuctionLinker& auctions_;
  FillMatcher& matcher_;
};

}  // namespace tapewatch::reconcile
