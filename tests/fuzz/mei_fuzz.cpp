#include "decoders/mei/mei_decoder.hpp"
#include "decoders/mei/sesm.hpp"
#include "tests/fuzz/order_entry_fuzz.hpp"
#include "tests/fuzz/target.hpp"

// The input is a SesM stream.
static int fuzz_mei(const std::uint8_t* data, std::size_t size) {
  using namespace tapewatch;
  fuzz::OrderEntry entry;
  MeiDecoder decoder(size % 2 == 0 ? Venue::emerald : Venue::miax, entry.ledger);
  MeiFlow flow{entry.ledger.channel(Feed::mei, "fuzz")};
  for (std::string_view rest = fuzz::as_text(data, size); !rest.empty();) {
    const Frame frame = mei::frame(rest);
    if (mei::match_start(rest) == Match::yes && frame.kind == Frame::Kind::garbled) std::abort();
    const bool whole = frame.kind == Frame::Kind::message;
    if (whole) entry.check(decoder.decode(rest.substr(0, frame.length), flow, {}, entry.start, entry));
    rest.remove_prefix(whole ? frame.length : 1);
  }
  return 0;
}

static const tapewatch::fuzz::Target mei_target("mei", fuzz_mei);
