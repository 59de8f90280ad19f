#include <algorithm>
#include <array>

#include "decoders/tcp/member_sessions.hpp"
#include "decoders/wire.hpp"
#include "tests/fuzz/order_entry_fuzz.hpp"
#include "tests/fuzz/target.hpp"

namespace tapewatch::fuzz {
namespace {

constexpr std::size_t segment_header_bytes = 4;

/// Reads segments from four-byte headers, each followed by its payload: flags, the distance from where
/// the flow's last segment ended, the delay in hundredths of a second, and the payload's length.
class SegmentScript {
 public:
  explicit SegmentScript(std::string_view bytes) : fields_(bytes) {}

  bool done() const { return fields_.remaining() < segment_header_bytes; }

  TcpSegment next() {
    const auto flags = fields_.integer<std::uint8_t>();
    const auto flag = [flags](int bit) { return (flags >> bit & 1) != 0; };
    std::uint32_t& sequence = sequences_[flags & 3U];
    sequence += static_cast<std::uint32_t>(fields_.integer<std::int8_t>()) << (flag(6) ? 24 : 0);
    now_ += Milliseconds(10) * fields_.integer<std::uint8_t>();
    const std::size_t length = fields_.integer<std::uint8_t>();

    TcpSegment segment{.source = {0, ++record_},
                       .captured = now_,
                       .from = {1, static_cast<std::uint16_t>(flag(1))},
                       .to = {2, 2},
                       .sequence = sequence,
                       .syn = flag(2),
                       .fin = flag(3),
                       .reset = flag(4),
                       .payload = fields_.bytes(std::min(length, fields_.remaining())),
                       .bytes_cut = flag(5) ? 9U : 0U};
    if (flag(0)) std::swap(segment.from, segment.to);
    sequence +=
        static_cast<std::uint32_t>(segment.payload.size() + segment.bytes_cut + (segment.syn ? 1 : 0));
    return segment;
  }

 private:
  FieldReader fields_;
  std::array<std::uint32_t, 4> sequences_{};
  Timestamp now_ = OrderEntry::start;
  std::uint64_t record_ = 0;
};

}  // namespace
}  // namespace tapewatch::fuzz

static int fuzz_tcp(const std::uint8_t* data, std::size_t size) {
  using namespace tapewatch;
  fuzz::OrderEntry entry;
  MemberSessions sessions(entry.settings, entry.ledger, entry.fix, entry);
  for (fuzz::SegmentScript script(fuzz::as_text(data, size)); !script.done();) {
    entry.ledger.read(0);
    sessions.on_segment(script.next());
  }
  sessions.finish();
  const InputAccount& input = entry.ledger.input(0);
  if (input.records != input.used + input.duplicates + input.skipped || sessions.earliest_held() != never)
    std::abort();
  return 0;
}

static const tapewatch::fuzz::Target tcp_target("tcp", fuzz_tcp);
