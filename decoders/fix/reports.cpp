#include "decoders/fix/reports.hpp"

#include "decoders/fix/instruments.hpp"
#include "decoders/fix/values.hpp"

namespace tapewatch::fix {
namespace {

ReportState read_trade_state(Fields fields) {
  using enum ReportState;
  return read_code<ReportState>(fields, Tag::transaction_type, "a transaction type",
                                {{"0", fill}, {"1", fill_cancelled}, {"2", fill_corrected}});
}

ReportState read_report_state(Fields fields) {
  using enum ReportState;
  if (fields.has(Tag::transaction_type) && fields[Tag::transaction_type] != "0")
    return read_trade_state(fields);
  // C is an expiry. F, G and H are how FIX 4.4 spells a fill, its correction and its cancel.
  return read_code<ReportState>(fields, Tag::execution_type, "an execution type",
                                {{"0", accepted},
                                 {"1", fill},
                                 {"2", fill},
                                 {"4", cancelled},
                                 {"5", replaced},
                                 {"8", rejected},
                                 {"C", cancelled},
                                 {"F", fill},
                                 {"G", fill_corrected},
                                 {"H", fill_cancelled}});
}

bool is_leg_report(Fields fields) { return fields[Tag::multileg_reporting] == "2"; }

bool is_strategy_report(Fields fields) {
  return fields[Tag::multileg_reporting] == "3" ||
         (fields[Tag::security_type] == "MLEG" && !is_leg_report(fields));
}

Instrument read_reported_instrument(Fields fields) {
  if (is_strategy_report(fields)) {
    return fields.has(Tag::leg_count) ? Instrument(read_legs(fields).strategy) : Instrument();
  }
  const bool is_stock = fields[Tag::security_type] == "CS" || fields[Tag::cfi_code].starts_with('E');
  if (is_stock && is_ticker(fields[Tag::symbol])) return Stock{std::string(fields[Tag::symbol])};
  return names_series(fields) ? Instrument(read_series(fields)) : Instrument();
}

bool states_trade(Fields fields, ReportState state) {
  // The cancel of a fill need not repeat it, and may give zeros.
  if (state == ReportState::fill_cancelled) {
    return fields.has(Tag::last_price) &&
           fields[Tag::last_size].find_first_not_of("0.") != std::string_view::npos;
  }
  return state == ReportState::fill || state == ReportState::fill_corrected;
}

Report read_report_in_state(Fields fields, ReportState state, const FixSettings& settings) {
  Report report;
  report.id = reported_order_id(fields, state);
  report.member = receiving_member(fields);
  report.state = state;
  report.trade_id = fields[Tag::trade_id];
  report.auction_id = fields[Tag::auction_id];
  report.is_leg = is_leg_report(fields);
  report.text = fields[Tag::text];
  if (state == ReportState::fill_cancelled || state == ReportState::fill_corrected) {
    report.corrected_execution_id = fields[Tag::corrected_execution_id];
    if (fields[Tag::corrected_trade_id] != report.trade_id)
      report.corrected_trade_id = fields[Tag::corrected_trade_id];
  }
  if ((state == ReportState::fill || state == ReportState::fill_corrected) &&
      fields[Tag::execution_id] != "0")
    report.execution_id = fields[Tag::execution_id];
  // A rejection echoes the order, faults included.
  if (state == ReportState::rejected) return report;
  report.instrument = read_reported_instrument(fields);
  // B is FIX 4.4's "as defined" by the legs.
  if (fields.has(Tag::side) && fields[Tag::side] != "B") report.side = read_side(fields, Tag::side);
  if (states_trade(fields, state)) {
    report.size = read_quantity(fields, Tag::last_size);
    report.price = is_strategy_report(fields) ? read_net_price(fields, Tag::last_price, settings)
                                              : read_price(fields, Tag::last_price);
  }
  return report;
}

}  // namespace

std::string_view reported_order_id(Fields fields, ReportState state) {
  const bool names_original = state == ReportState::cancelled && fields.has(Tag::original_order_id);
  return fields.required(names_original ? Tag::original_order_id : Tag::order_id);
}

Report read_report(Fields fields, const FixSettings& settings) {
  return read_report_in_state(fields, read_report_state(fields), settings);
}

Report read_trade_change(Fields fields, const FixSettings& settings) {
  Report report = read_report_in_state(fields, read_trade_state(fields), settings);
  if (report.corrected_trade_id.empty() && report.corrected_execution_id.empty())
    fields.required(Tag::trade_id);
  return report;
}

}  // namespace tapewatch::fix
