#include "samples/simulator/wire/mei_packets.hpp"

#include "samples/simulator/wire/bytes.hpp"

namespace tapewatch::encode {
namespace {

std::string sesm_packet(std::string_view content) {
  std::string packet;
  put_little<std::uint16_t>(packet, content.size());
  return packet.append(content);
}

std::string begin_mei_request(std::string_view type, std::uint64_t client_id, std::string_view member,
                              Timestamp sent) {
  std::string out(1, 'U');
  out.append(type);
  put_little<std::uint32_t>(out, client_id);
  put_text(out, member, 4);
  put_little<std::uint64_t>(out, epoch_ns(sent));
  return out;
}

char mei_side(Side side) { return side == Side::buy ? 'B' : 'A'; }

char equote_type(const Order& order) {
  if (order.tif == TimeInForce::aoc) return 'A';
  assert(order.tif == TimeInForce::ioc);
  return order.flags.has(OrderFlag::iso) ? 'S' : 'I';
}

char liquidity_code(const Report& report) {
  if (report.id.empty()) return 'Q';
  return report.is_leg || is_complex(report.instrument) ? 'C' : 'E';
}

}  // namespace

std::string mei_login(std::string_view member) {
  std::string out(1, 'L');
  put_text(out, "1.1", 5);  // SesM's version
  put_text(out, member, 5);
  put_text(out, member, 8);  // computer id
  put_text(out, "MEI1.0", 8);
  put_reserved(out, 9);  // the current session, with nothing to replay
  return sesm_packet(out);
}

std::string mei_quotes(std::span<const MakerQuote> quotes, std::uint32_t client_id, Timestamp sent) {
  std::string entries;
  int count = 0;
  for (const MakerQuote& quote : quotes) {
    for (const Side side : both_sides) {
      if (!quote.sides[side]) continue;
      ++count;
      put_little<std::uint32_t>(entries, miax_id(quote.instrument));
      put_little<std::uint8_t>(entries, quote.post_only ? 1 : 0);
      put_little<std::uint32_t>(entries, quote.sides[side]->price.units());
      put_little<std::uint32_t>(entries, quote.sides[side]->size);
      entries.push_back(mei_side(side));
      put_reserved(entries, 2);
    }
  }
  std::string out = begin_mei_request("qq", client_id, quotes.front().member, sent);
  put_little<std::uint8_t>(out, count);
  put_reserved(out, 32);
  return sesm_packet(out.append(entries));
}

std::string mei_equote(const Order& order, Timestamp sent) {
  const bool complex = is_complex(order.instrument);
  std::string out = begin_mei_request(complex ? "ce" : "eq", decimal_id(order.id), order.member, sent);
  put_little<std::uint32_t>(out, miax_id(order.instrument));
  out.push_back('N');  // new
  out.push_back(equote_type(order));
  put_little<std::uint32_t>(out, decimal_id(order.auction_id));
  put_reserved(out, 4);  // the target of a cancel or replace
  const std::int64_t price = order.price.value().units();
  complex ? put_little<std::int64_t>(out, price) : put_little<std::uint32_t>(out, price);
  put_little<std::uint32_t>(out, order.size);
  out.push_back(mei_side(order.side));
  if (complex) out.push_back(order.stock_mark ? "NYE"[static_cast<std::size_t>(*order.stock_mark)] : ' ');
  put_reserved(out, complex ? 15 : 4);
  return sesm_packet(out);
}

std::string MeiNotifier::report(const Report& report, Timestamp time) {
  const bool is_fill = report.state == ReportState::fill;
  assert(is_fill || report.state == ReportState::cancelled);
  std::string out = begin(is_fill ? "EN" : "XN", time);
  put_text(out, report.member, 4);
  put_little<std::uint32_t>(out, miax_id(report.instrument));
  out.push_back(liquidity_code(report));
  put_little<std::uint32_t>(out, decimal_id(report.id));
  put_reserved(out, 1);  // its place in a bulk quote
  if (is_fill) {
    put_little<std::uint32_t>(out, decimal_id(report.auction_id));
    put_little<std::uint32_t>(out, decimal_id(report.trade_id));
    put_little<std::uint64_t>(out, last_sequence_);  // execution id
    put_reserved(out, 1);
    out.push_back('E');  // a new execution
    put_little<std::uint32_t>(out, report.price.value().units());
    out.push_back(report.side == Side::buy ? 'B' : 'S');
    put_little<std::uint32_t>(out, report.size.value());
  } else {
    out.push_back(mei_side(report.side.value()));
    put_little<std::uint32_t>(out, report.size.value());
    put_little<std::uint64_t>(out, last_sequence_);  // the engine's sequence number
    put_text(out, report.text, 1);
  }
  return sesm_packet(out);
}

std::string MeiNotifier::definition(const MiaxMessage& message, Timestamp time) {
  return sesm_packet(begin(message.type == 'P' ? "SU" : "SC", time).append(message.body));
}

std::string MeiNotifier::begin(std::string_view type, Timestamp time) {
  std::string out(1, 'S');
  put_little<std::uint64_t>(out, ++last_sequence_);
  out.append(type);
  put_little<std::uint64_t>(out, eastern_time_of_day(time).count());
  return out;
}

}  // namespace tapewatch::encode
