#include "replay/batch/file_dates.hpp"

#include <algorithm>
#include <array>

#include "db/tape/tape_file.hpp"
#include "decoders/capture/capture_reader.hpp"
#include "decoders/fix/fix_decoder.hpp"
#include "decoders/input/input_walk.hpp"
#include "decoders/text/text_inputs.hpp"
#include "decoders/vendors/listings.hpp"
#include "decoders/vendors/tick_reader.hpp"
#include "model/calendar.hpp"
#include "model/error.hpp"
#include "replay/input_merge.hpp"
#include "replay/input_set.hpp"

namespace tapewatch::batch {
namespace {

class DiscardingSink final : public FeedSink {
 public:
  void on_event(Event&& /*event*/) override {}
  void on_quotes(std::span<const OptionQuote> /*quotes*/, QuoteOrigin /*origin*/) override {}
};

/// The pieces of a stream that begin within its first `limit` bytes.
class StreamStart final : public ByteStream {
 public:
  StreamStart(ByteStream& whole, std::uint64_t limit) : whole_(whole), limit_(limit) {}

  std::string_view next() override {
    const std::string_view piece = was_cut_ ? std::string_view() : whole_.next();
    was_cut_ = was_cut_ || (given_ >= limit_ && !piece.empty());
    given_ += piece.size();
    return was_cut_ ? std::string_view() : piece;
  }

  bool was_cut() const { return was_cut_; }

 private:
  ByteStream& whole_;
  std::uint64_t limit_;
  std::uint64_t given_ = 0;
  bool was_cut_ = false;
};

bool is_before_evening(Timestamp time) {
  constexpr std::chrono::hours evening{17};
  return time != Timestamp{} && is_trading_day(eastern_date(time)) && eastern_time_of_day(time) < evening;
}

FileDates date_by_first_packet(InputContent& content, const Settings& settings) {
  const std::string& path = content.file().path();
  CaptureReader reader(content);
  if (Packet first; reader.next(first))
    return {FileKind::quiet, {eastern_date(first.captured + clock_offset_of(path, settings.input))}};
  const std::string& damage = content.damage().empty() ? reader.damage() : content.damage();
  if (damage.empty()) return {.kind = FileKind::foreign, .cause = path + ": the capture has no packets"};
  return {.kind = FileKind::damaged, .cause = path + ": " + damage};
}

FileDates date_capture(InputContent& content, const Settings& settings, Glance glance) {
  // A merge that has an end does not object to finding nothing.
  constexpr Timestamp far_off = never - Duration(1);
  MergeOptions options{.until = far_off, .found = {content.file().place()}};
  options.on_progress = [&](const Progress& progress) {
    if (progress.bytes_read > glance.capture_bytes && is_before_evening(progress.clock))
      options.until = std::min(options.until, progress.clock);
  };
  Ledger ledger;
  DiscardingSink sink;
  merge_inputs(options, settings, ledger, sink);
  if (ledger.dates_of(0).empty()) return date_by_first_packet(content, settings);
  return {options.until == far_off ? FileKind::dated : FileKind::dated_by_start, ledger.dates_of(0)};
}

/// Enters the records' dates in the ledger. False if the content is of no known kind.
bool read_dates_into(Ledger& ledger, InputId input, std::string_view start, ByteStream& content,
                     const Settings& settings) {
  const Duration offset = clock_offset_of(ledger.input(input).path, settings.input);
  const std::optional<vendors::TickFormat> format = vendors::recognise_ticks(start);
  if (!format) {
    FixDecoder fix(settings, ledger);
    return TextInputs(ledger, fix).add(input, content, offset);
  }
  vendors::Listings defined;
  vendors::TickIntake intake(ledger, input, format->feed, format->channel, offset);
  intake.wants_only_times = true;
  for (const auto reader = vendors::open_ticks(*format, content, defined); reader->read_block(intake);)
    intake.ticks.clear();
  return true;
}

FileDates date_records(InputContent& content, const Settings& settings, Glance glance) {
  const std::string& path = content.file().path();
  std::string first_warning;
  Ledger ledger([&](const std::string& warning) {
    if (first_warning.empty()) first_warning = warning;
  });
  StreamStart start(content, glance.text_bytes);
  const InputId input = ledger.add_input(path);
  const bool recognised = read_dates_into(ledger, input, content.start(), start, settings);

  if (!ledger.dates_of(input).empty())
    return {start.was_cut() ? FileKind::dated_by_start : FileKind::dated, ledger.dates_of(input)};
  if (recognised && start.was_cut()) {
    InputContent again(content.file().place());
    return date_records(again, settings, Glance::whole());
  }
  if (!content.damage().empty()) return {.kind = FileKind::damaged, .cause = path + ": " + content.damage()};
  if (ledger.input(input).damaged) return {.kind = FileKind::damaged, .cause = first_warning};
  if (!first_warning.empty()) return {.kind = FileKind::foreign, .cause = first_warning};
  return {.kind = FileKind::foreign,
          .cause = path + ": " +
                   std::string(recognised || content.file().size() == 0 ? "it holds no events"
                                                                        : of_no_known_kind)};
}

FileDates date_content(InputContent& content, const Settings& settings, Glance glance) {
  if (tape::starts_tape_file(content.start()))
    return {
        .kind = FileKind::foreign,
        .cause = content.file().path() + ": it belongs to a tape, which `replay` reads and `batch` does not"};
  try {
    return capture_format(content.start()) ? date_capture(content, settings, glance)
                                           : date_records(content, settings, glance);
  } catch (const Unsupported& refusal) {
    return {.kind = FileKind::foreign, .cause = content.file().path() + ": " + refusal.what()};
  }
}

/// An archive has its members' dates, and the kind of the one that matters most.
void add_member(std::optional<FileDates>& whole, FileDates member) {
  constexpr std::array by_weight{FileKind::dated_by_start, FileKind::dated, FileKind::quiet,
                                 FileKind::damaged, FileKind::foreign};
  if (whole && std::ranges::find(by_weight, member.kind) >= std::ranges::find(by_weight, whole->kind))
    std::swap(*whole, member);
  if (whole && whole->kind <= FileKind::dated_by_start) member.dates.merge(whole->dates);
  whole = std::move(member);
}

}  // namespace

FileDates find_dates(const std::string& path, const Settings& settings, Glance glance) {
  std::optional<FileDates> found;
  const InputVisitor visitor{[&](std::unique_ptr<InputContent>& content, bool /*was_named*/) {
                               add_member(found, date_content(*content, settings, glance));
                             },
                             [&](InputContent& content, const Archive& archive) {
                               add_member(found, {.kind = FileKind::damaged,
                                                  .cause = content.file().path() + ": " + archive.damage()});
                             },
                             [&](const std::string& place, const std::string& why, bool /*was_named*/) {
                               add_member(found, {.kind = FileKind::foreign, .cause = place + ": " + why});
                             }};
  try {
    walk_inputs({path}, visitor);
  } catch (const Error& error) {
    return {.kind = FileKind::unreadable, .cause = error.what()};
  }
  return found.value();
}

}  // namespace tapewatch::batch
