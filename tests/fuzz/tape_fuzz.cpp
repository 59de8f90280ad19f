// A tape's reader. Checksums would stop nearly every change to a file, so the input is the content of some
// chunks, each after its length. They are sealed into a part, which is then read, spliced and read by class.

#include <sys/mman.h>
#include <unistd.h>

#include "db/tape/group_reader.hpp"
#include "replay/tape/indexer.hpp"
#include "replay/tape/quote_restorer.hpp"
#include "replay/tape/splicer.hpp"
#include "tests/fuzz/checked_sink.hpp"
#include "tests/fuzz/target.hpp"

namespace tapewatch::fuzz {
namespace {

struct InTurn final : FeedSink, tape::GroupSink {
  void on_event(Event&& /*event*/) override {}
  void on_event(const tape::FiledEvent& filed) override {
    if (filed.turn < std::exchange(next, filed.turn + 1)) std::abort();
  }
  void on_quotes(std::span<const OptionQuote> /*quotes*/, QuoteOrigin /*origin*/) override {}

  tape::Turn next = 0;
};

template <typename Refusal, typename Work>
void unless_refused(Work work) {
  try {
    work();
  } catch (const Refusal&) {
    return;
  }
}

void read_whole_file(std::string_view bytes) {
  static const int file = memfd_create("part", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, bytes.data(), bytes.size(), 0) != std::ssize(bytes))
    std::abort();
  tape::Part(std::make_shared<tape::TapeFile>("/proc/self/fd/" + std::to_string(file))).verify();
}

struct Contents {
  std::string_view rows;
  std::string_view arrivals;
  std::string_view block;
  std::string_view packets;
  std::string_view of_a_splice;
};

std::shared_ptr<const tape::Part> seal(const Contents& contents, std::uint64_t packet_count) {
  const std::uint64_t root = parse_option_symbol("XYZ230421C00050000")->root_bits();
  const TapeFolder folder = TapeFolder::temporary();
  tape::TapeDraft draft(folder.path(), tape::FileKind::part);
  const tape::Slice slice{
      draft.add(contents.rows), draft.add(contents.arrivals),
      write_directory(draft, std::array{tape::DirectoryEntry{root, draft.add(contents.block)}})};
  const tape::PartFooter footer{
      .path = "capture",
      .sha256 = "0",
      .content = {draft.add("\x4d\x3c\xb2\xa1 and the rest of a header")},
      .packet_count = packet_count,
      .whole_packets = {draft.add(contents.packets)},
      .streams = {{0xe000cc01, 45001, 6}, {0xe000ce01, 45001, 6}, {0xef000001, 1, 5, true}},
      .lanes = {{1, {{root, 1, 1, "C"}}, {slice}}}};
  return std::make_shared<tape::Part>(folder.publish(draft, pack_footer(footer), {}));
}

void read_parts(const tape::Parts& parts) {
  static const Settings settings;
  Ledger ledger;
  InTurn everything;
  QuoteRestorer restorer(parts, ledger, everything);
  merge_inputs(merge_of(parts, {}), settings, ledger, restorer);
  check_accounts(ledger);

  const TapeFolder folder = TapeFolder::temporary();
  tape::TapeDraft draft(folder.path(), tape::FileKind::splice);
  const tape::SpliceFooter footer{
      .contents = draft.add(pack_contents(splice_parts(parts, {}, settings, std::nullopt, draft)))};
  const tape::Splice splice(parts, folder.publish(draft, pack_footer(footer), {}));
  tape::SliceCache slices(splice);
  for (const tape::SplicedDay& day : splice.contents.days) {
    for (const tape::ClassGroup& group :
         group_classes(splice, day, [](const std::string& /*any*/) { return true; })) {
      InTurn sink;
      tape::GroupReader(group, slices).read(tape::no_turn, sink);
    }
  }
}

int fuzz_tape(const std::uint8_t* data, std::size_t size) {
  std::string_view rest(reinterpret_cast<const char*>(data), size);
  if (tape::starts_tape_file(rest)) return unless_refused<Error>([&] { read_whole_file(rest); }), 0;
  unless_refused<Error>([&] {
    const std::uint64_t packet_count = tape::take_number(rest);
    const Contents contents{tape::take_text(rest), tape::take_text(rest), tape::take_text(rest),
                            tape::take_text(rest), rest};
    unless_refused<Malformed>([&] { tape::CueTable(contents.of_a_splice, contents.rows); });
    unless_refused<Malformed>([&] { tape::unpack_part_footer(contents.of_a_splice); });
    unless_refused<Malformed>([&] { tape::unpack_splice_contents(contents.of_a_splice); });
    unless_refused<Malformed>([&] {
      for (tape::EventBlockReader events(contents.of_a_splice); events.next() != nullptr;) {
      }
    });
    try {
      read_parts({seal(contents, packet_count)});
    } catch (const Malformed&) {
      // Only a cause, with no file or place.
      std::abort();
    }
  });
  return 0;
}

const Target tape_target("tape", fuzz_tape);

}  // namespace
}  // namespace tapewatch::fuzz
