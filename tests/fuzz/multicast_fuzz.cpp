// OPRA, the MIAX feeds and the stock feeds, through arbitration. The input is a series of datagrams, each
// after one byte that picks its stream and delay and one that gives its length.

#include "decoders/multicast/multicast_feeds.hpp"
#include "decoders/opra/block.hpp"
#include "tests/fuzz/checked_sink.hpp"
#include "tests/fuzz/target.hpp"

namespace {

using namespace tapewatch;

/// A mutated block would otherwise never get past its size and checksum.
void mend_block(std::string& block) {
  if (block.size() < opra::Block::header_bytes || (block[3] != 'O' && block[3] != 'Q' && block[3] != 'T'))
    return;
  const std::size_t checksum = block[3] == 'O' ? 19 : 18;
  block[1] = block[checksum] = block[checksum + 1] = 0;
  block[2] = static_cast<char>(block.size());
  unsigned sum = 0;
  for (const char byte : block) sum += static_cast<unsigned char>(byte);
  block[checksum] = static_cast<char>(sum >> 8);
  block[checksum + 1] = static_cast<char>(sum);
}

}  // namespace

static int fuzz_multicast(const std::uint8_t* data, std::size_t size) {
  static const Settings settings;
  constexpr std::array<Endpoint, 4> streams{
      {{0xe000cc01, 45001}, {0xe000ce01, 45001}, {0xef010101, 5001}, {0xef010102, 5002}}};
  Ledger ledger;
  fuzz::CheckedSink sink;
  miax::Symbology symbology(settings.venue, ledger);
  MulticastFeeds feeds(settings, ledger, symbology, sink, sink);
  Datagram datagram{.source = {ledger.add_input("fuzz")}, .captured = parse_time("2023-03-15T10:00:00")};

  for (std::string_view rest(reinterpret_cast<const char*>(data), size); rest.size() >= 2;) {
    const auto choice = static_cast<unsigned char>(rest[0]);
    std::string payload(rest.substr(2, static_cast<unsigned char>(rest[1])));
    rest.remove_prefix(2 + payload.size());
    if ((choice & 4) == 0) mend_block(payload);
    datagram.to = streams[choice % streams.size()];
    datagram.captured += Milliseconds(choice >> 4) * 50;
    datagram.payload = payload;
    ledger.read(0);
    ++datagram.source.record;
    feeds.on_datagram(datagram);
    if ((choice & 8) != 0 && feeds.next_due() != never) feeds.release_next();
  }
  while (feeds.next_due() != never) feeds.release_next();
  feeds.flush();
  fuzz::check_accounts(ledger);
  return 0;
}

static const tapewatch::fuzz::Target multicast_target("multicast", fuzz_multicast);
