#include "decoders/mei/notifications.hpp"

#include "decoders/mei/values.hpp"
#include "decoders/miax/definitions.hpp"

namespace tapewatch::mei {
namespace {

/// The quote or eQuote that a notification is about.
struct Subject {
  std::string member;
  std::uint32_t instrument = 0;
  bool complex = false;
  /// Empty for a standing quote.
  std::string id;
};

Subject read_subject(FieldReader& fields) {
  Subject subject{read_mpid(fields), fields.integer<std::uint32_t>()};
  const char liquidity = fields.letter();
  if (liquidity != 'Q' && liquidity != 'E' && liquidity != 'C') refuse(liquidity, "a kind of liquidity");
  subject.complex = liquidity == 'C';
  subject.id = read_id(fields);
  if (liquidity == 'Q') subject.id.clear();
  fields.skip(1);  // its place in the bulk quote
  return subject;
}

}  // namespace

Report read_execution(FieldReader& fields) {
  const Subject subject = read_subject(fields);
  Report report{subject.id, subject.member, ReportState::fill};
  report.instrument = ProductId{subject.instrument};
  report.is_leg = subject.complex;
  report.auction_id = read_optional_id(fields);
  report.trade_id = read_optional_id(fields);
  fields.skip(10);  // the execution id, a reserved byte, and a status that is always "new"
  report.price = miax::read_price(fields);
  report.side = miax::read_side(fields);
  report.size = miax::read_size(fields);
  if (report.size == 0) throw Malformed("the size is zero");
  return report;
}

Report read_cancellation(FieldReader& fields) {
  const Subject subject = read_subject(fields);
  Report report{subject.id, subject.member, ReportState::cancelled};
  report.instrument =
      subject.complex ? Instrument(StrategyId{subject.instrument}) : ProductId{subject.instrument};
  report.side = miax::read_side(fields);
  report.size = miax::read_size(fields);
  fields.skip(8);  // the engine's sequence number
  report.text = fields.text(1);
  return report;
}

MassCancel read_protection(FieldReader& fields, MassCancelScope scope) {
  return {.member = read_mpid(fields),
          .scope = scope,
          .underlying = std::string(fields.text(11)),
          .by_exchange = true};
}

}  // namespace tapewatch::mei
