// Vendors' files. The reader is told by the content, and each vendor's seeds lead to its own.

#include <cstdint>
#include <cstdlib>
#include <string>

#include "decoders/text/text_window.hpp"
#include "decoders/vendors/listings.hpp"
#include "decoders/vendors/tick_reader.hpp"
#include "model/text.hpp"
#include "replay/sources/tick_emitter.hpp"
#include "tests/fuzz/checked_sink.hpp"
#include "tests/fuzz/target.hpp"

namespace tapewatch::fuzz {

/// Reads a vendor's file, and aborts if a record goes unaccounted for or a tick could not be written out.
int read_ticks(const std::uint8_t* data, std::size_t size) {
  const std::string_view content(reinterpret_cast<const char*>(data), size);
  std::optional<vendors::TickFormat> format;
  try {
    format = vendors::recognise_ticks(content);
  } catch (const Unsupported&) {
    return 0;
  }
  if (!format) return 0;

  Ledger ledger([](const std::string& warning) {
    if (printable(warning) != warning) std::abort();
  });
  vendors::TickIntake intake(ledger, ledger.add_input("fuzz"), format->feed, format->channel, {});
  vendors::Listings defined;
  text::StringStream stream(content);
  try {
    for (const auto reader = vendors::open_ticks(*format, stream, defined); reader->read_block(intake);) {
    }
  } catch (const Malformed&) {
    // Only a cause, with no file or place: it should have been caught where those are known.
    std::abort();
  } catch (const Error&) {
    return 0;
  }
  check_accounts(ledger);

  CheckedSink sink;
  TickEmitter emitter(sink, defined);
  for (const vendors::Tick& tick : intake.ticks) emitter.emit(tick, {format->feed});
  emitter.flush();
  return 0;
}

const std::array vendor_targets{Target("cboe", read_ticks), Target("databento_csv", read_ticks),
                                Target("dbn", read_ticks), Target("polygon", read_ticks),
                                Target("theta", read_ticks)};

}  // namespace tapewatch::fuzz
