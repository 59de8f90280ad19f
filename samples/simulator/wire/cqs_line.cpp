#include "samples/simulator/wire/cqs_line.hpp"

#include "samples/simulator/wire/bytes.hpp"

namespace tapewatch::encode {
namespace {

void put_cqs_time(std::string& out, Timestamp time) {
  put_big<std::uint32_t>(out, epoch_ns(time) / 1'000'000'000);
  put_big<std::uint32_t>(out, epoch_ns(time) % 1'000'000'000);
}

}  // namespace

std::string CqsLine::block(const Quote& best, Timestamp time) {
  const Quantity unit = eastern_date(time) < make_date(2025, 11, 3) ? 100 : 1;
  const auto as_sent = [&](const Level& level) { return Level{level.price, level.size / unit}; };
  return long_quote(std::get<Stock>(best.instrument).ticker, ' ',
                    {as_sent(best.sides.bid.value()), as_sent(best.sides.ask.value())}, 'G', time);
}

std::string CqsLine::block(const Status& bands, Timestamp time) {
  return long_quote(bands.underlying, '0', {Level{bands.band_low.value()}, Level{bands.band_high.value()}},
                    'A', time);
}

std::string CqsLine::long_quote(const std::string& symbol, char status, const BySide<Level>& sides, char nbbo,
                                Timestamp time) {
  constexpr std::size_t message_bytes = 26 + 61;
  constexpr std::size_t checksum_at = 18;
  std::string out(1, '\0');  // version
  put_big<std::uint16_t>(out, 20 + message_bytes + 1);
  out += "QO";
  put_big<std::uint32_t>(out, ++last_sequence_);
  out.push_back(1);  // messages
  put_cqs_time(out, time);
  put_reserved(out, 2);

  put_big<std::uint16_t>(out, message_bytes);
  out += "QLN";
  put_cqs_time(out, time);
  out.push_back(1);  // its place in the block
  put_reserved(out, 12);
  put_text(out, symbol, 11);
  out += {'0', status == ' ' ? 'R' : ' ', status};
  for (const Side side : both_sides) {
    put_big<std::uint64_t>(out, sides[side].price.units() * 100);
    put_big<std::uint32_t>(out, sides[side].size);
  }
  put_text(out, "", 8);
  put_reserved(out, 8);
  put_text(out, " N0", 6);
  out += {nbbo, '\0'};

  unsigned sum = 0;
  for (const char byte : out) sum += static_cast<unsigned char>(byte);
  patch_big<std::uint16_t>(out, checksum_at, sum & 0xffff);
  return out;
}

}  // namespace tapewatch::encode
