#pragma once

#include <vector>

#include "engine/record/auction_linker.hpp"
#include "engine/record/trade_log.hpp"

namespace tapewatch::record {

/// Holds the model's fills against the fill reports. One window after each, it passes on what was
/// reported as observed, and what the record neither shows nor refutes as modelled.
class FillLinker {
 public:
  /// A report up to this late still counts as the model's fill, and not as a second one.
  static constexpr Duration patience = std::chrono::seconds(1);

  FillLinker(Context& context, Orders& orders, Absences& absences, AuctionLinker& auctions, Tape& tape)
      : context_(context), orders_(orders), absences_(absences), auctions_(auctions), tape_(tape) {}

  void on_model_fill(Fill&& fill);
  void on_report(const OrderRef& order, const Report& report, const Sighting& sighting);

  Timestamp next_deadline() const { return std::min(modelled_.next_deadline(), reported_.next_deadline()); }
  void advance_to(Timestamp now);

 private:
  // Matching, in fill_linker.cpp.
  void join_execution(const ModelFillRef& model);
  void enter(const ReportedFillRef& report);
  int likeness(const ModelFill& model, const ReportedFill& report) const;
  void match_at_own_price(ModelFill& model);
  void match_at_own_price(ReportedFill& report);
  void match(ModelFill& model, ReportedFill& report);
  void use_leg_reports(const OrderRef& order);
  Quantity matched_near(const OrderRecord& order, Timestamp time) const;
  void hand_over(Fill&& fill);
  void keep_unlinked(std::string_view reason, const ReportedFill& report, std::string detail);

  // The model's fills as their time comes, in fill_linker_model.cpp.
  void settle(const std::vector<ModelFillRef>& fills);
  void note_other_contras(ModelFill& model);
  std::shared_ptr<const Fill> unreported_twin(const ModelFill& model) const;
  bool is_refuted(const ModelFill& model) const;
  bool has_wrong_contra(const ModelFill& model, Price reported) const;
  void refute(const std::vector<ModelFillRef>& fills);
  bool repeats_an_absence(const ModelFill& model) const;
  AbsenceRef hold_absence(const Fill& fill);
  void pass_on(const ModelFill& model);

  // Reports as their time comes, in fill_linker_record.cpp.
  void settle(const ReportedFillRef& report, Timestamp now);
  void settle_leg(const ReportedFillRef& leg);
  Quantity match_overdue(ReportedFill& report, Timestamp now);
  void restore(const OverdueFill& overdue, ReportedFill& report, Quantity size, Timestamp now);
  void report_excess(ReportedFill& report, Timestamp now);
  const TicketRef& ticket_of(const ReportedFill& report);
  Fill observed_fill(const ReportedFill& report);
  void pass_on(const ReportedFill& report, Quantity size);

  Context& context_;
  Orders& orders_;
  Absences& absences_;
  AuctionLinker& auctions_;
  Tape& tape_;
  TradeLog trades_{context_};
  DelayLine<ModelFillRef> modelled_;
  DelayLine<ReportedFillRef> reported_;
  std::weak_ptr<ModelFill> latest_;
  std::weak_ptr<ModelFill> latest_complex_;
};

}  // namespace tapewatch::record
