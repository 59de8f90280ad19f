#include "db/write/finding_rows.hpp"

namespace tapewatch {

void FindingRows::add(const Finding& finding) {
  std::visit([this](const auto& each) { write(each); }, finding);
}

void FindingRows::add(const PrintTotals& totals) {
  for (const PrintCount& count : totals.counts) {
    print_counts_.add({context_.new_id(), run_, to_string(count.venue),
                       count.condition ? std::string_view(&*count.condition, 1) : "", count.judgement,
                       count.prints, count.contracts});
  }
  for (const CrossedSeries& series : totals.crossed) {
    crossed_books_.add(
        {context_.new_id(), run_, context_.instrument(series.instrument), series.prints, series.crossed});
  }
}

void FindingRows::flush() {
  for (sql::BulkInsert* rows : {&trade_throughs_, &alerts_, &evidence_, &profiles_, &contras_, &outbid_,
                                &parties_, &unserved_, &print_counts_, &crossed_books_}) {
    rows->flush();
  }
}

void FindingRows::write(const TradeThrough& through) {
  trade_throughs_.add({context_.new_id(), run_, through.time, context_.instrument(through.instrument),
                       to_string(through.venue), through.member, through.order_id, through.iso, through.price,
                       through.size, to_string(through.away_venue), through.away_price, through.away_size,
                       through.swept_size, through.disposition, through.alert_id, through.away_age,
                       through.nbbo_only});
}

void FindingRows::write(const Alert& alert) {
  const auto [known, is_new] = alert_rows_.try_emplace(alert.alert_id);
  WrittenAlert& written = known->second;
  if (is_new) written.id = context_.new_id();
  const RowId id = written.id;
  alerts_.add({id, run_, alert.alert_id, alert.time, alert.detector, alert.score, alert.confidence,
               to_string(alert.venue), context_.instrument(alert.instrument), alert.underlying, alert.member,
               alert.order_id, alert.auction_id, alert.summary, alert.rule, alert.basis, alert.contracts,
               alert.dollars, sql::Value()});
  // An alert that is sent again can only have gained parties.
  for (; written.parties < alert.parties.size(); ++written.parties) {
    const Party& party = alert.parties[written.parties];
    parties_.add({id, party.member, party.role});
  }
  for (const Evidence& evidence : alert.evidence) write_evidence(id, evidence);
}

void FindingRows::write_evidence(RowId alert, const Evidence& evidence) {
  const auto [file, record] = context_.place(evidence.source);
  const auto quoted = [&](Side side, auto Level::*field) {
    return evidence.quote[side] ? sql::Value(*evidence.quote[side].*field) : sql::Value();
  };
  evidence_.add({context_.new_id(), run_, alert, evidence.time, evidence.role, evidence.detail, file, record,
                 context_.instrument(evidence.instrument), evidence.venue ? to_string(*evidence.venue) : "",
                 evidence.price, evidence.size, quoted(Side::buy, &Level::price),
                 quoted(Side::buy, &Level::size), quoted(Side::sell, &Level::price),
                 quoted(Side::sell, &Level::size), evidence.auction_id});
}

void FindingRows::write(const AuctionProfile& profile) {
  const auto [file, record] = context_.place(profile.source);
  const RowId id = context_.new_id();
  profiles_.add({id,
                 run_,
                 profile.auction_id,
                 profile.start,
                 profile.mechanism,
                 context_.instrument(profile.instrument),
                 profile.underlying,
                 profile.member,
                 profile.group,
                 profile.order_id,
                 profile.closing,
                 profile.truncated_cross_alert_id,
                 profile.filled,
                 profile.basis,
                 profile.doubt,
                 file,
                 record,
                 profile.ran,
                 profile.inputs_from,
                 profile.is_agency_business});
  for (const std::string& group : profile.outbid_groups) outbid_.add({context_.new_id(), run_, id, group});
  for (const AuctionProfile::Contra& contra : profile.contras) {
    contras_.add({context_.new_id(), run_, id, contra.member, contra.group, contra.size, contra.arrival});
  }
}

void FindingRows::write(const UnservedDetector& unserved) {
  unserved_.add({run_, unserved.detector, unserved.reason});
}

}  // namespace tapewatch
