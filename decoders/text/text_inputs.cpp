#include "decoders/text/text_inputs.hpp"

#include <algorithm>
#include <cassert>
#include <map>

#include <fmt/core.h>

#include "decoders/fix/fix_decoder.hpp"
#include "decoders/text/csv_events.hpp"
#include "decoders/text/fix_framing.hpp"
#include "decoders/text/fix_log.hpp"
#include "decoders/text/json_events.hpp"
#include "decoders/text/row_decoder.hpp"
#include "model/error.hpp"

namespace tapewatch {
namespace text {
namespace {

enum class TextFormat : std::uint8_t { csv, json, fix_log };
constexpr auto names_of(TextFormat /*unused*/) { return names("CSV events", "JSON events", "FIX log"); }

/// An event file may quote a FIX message, and a FIX log may be kept as a table with a time and a type.
std::optional<TextFormat> recognise_text(std::string_view head, const std::optional<CsvHeader>& header) {
  const auto fix = find_fix_start(head);
  // A container that is not read, such as a database, may hold messages among its other bytes.
  constexpr std::size_t telling_bytes = 1024;
  const bool has_fix =
      fix && !fix->separator.empty() && !looks_binary(head.substr(0, std::min(fix->offset, telling_bytes)));
  constexpr auto telling = names("instrument", "member");
  const auto is_heading = [&](std::string_view word) { return header->find(word).has_value(); };
  const auto is_key = [&](std::string_view word) {
    return head.find(fmt::format("\"{}\"", word)) != std::string_view::npos;
  };
  if (header && (!has_fix || std::any_of(telling.begin(), telling.end(), is_heading))) return TextFormat::csv;
  if ((!has_fix || std::any_of(telling.begin(), telling.end(), is_key)) && looks_like_json_events(head))
    return TextFormat::json;
  return has_fix ? std::optional(TextFormat::fix_log) : std::nullopt;
}

/// Moves past an engine's lines of start-up, to within sight of its first message. False if there is none.
bool pass_log_preamble(TextWindow& window, std::uint64_t& lines_passed) {
  constexpr std::size_t longest_preamble = 64 << 20;
  for (std::size_t passed = 0; passed < longest_preamble && window.ahead().size() > max_row_bytes;) {
    const std::string_view half = window.ahead().substr(0, max_row_bytes / 2);
    if (looks_binary(half) || holds_fix_trailer(half)) return false;
    const std::size_t last_line_end = half.find_last_of("\r\n");
    const std::size_t length = last_line_end == std::string_view::npos ? half.size() : last_line_end + 1;
    window.advance(length);
    passed += length;
    lines_passed = window.line() - 1;
    if (recognise_text(window.ahead(), std::nullopt) == TextFormat::fix_log) return true;
  }
  return false;
}

std::optional<TextFormat> find_format(TextWindow& window, const std::optional<CsvHeader>& header,
                                      std::uint64_t& lines_passed, const Ledger::Warn& warn) {
  if (const auto format = recognise_text(window.ahead(), header)) return format;
  if (const auto heading = find_missing_heading(window.ahead())) {
    warn(fmt::format("an event file needs a column called {}", *heading));
    return std::nullopt;
  }
  return pass_log_preamble(window, lines_passed) ? std::optional(TextFormat::fix_log) : std::nullopt;
}

class ClockCorrection : public EventSink {
 public:
  ClockCorrection(Duration offset, EventSink& next) : offset_(offset), next_(next) {}

  void on_event(Event&& event) override {
    event.time += offset_;
    next_.on_event(std::move(event));
  }

 private:
  Duration offset_;
  EventSink& next_;
};

void emit_logged_message(const RecordSorter::Record& record, FixDecoder& fix, Ledger& ledger,
                         EventSink& sink) {
  using Kind = FixDecoder::Result::Kind;
  const FixDecoder::Result result = fix.decode(record.bytes, record.source, std::nullopt, sink);
  switch (result.kind) {
    case Kind::used:
      return ledger.used(record.source);
    case Kind::duplicate:
      return ledger.duplicate(record.source);
    case Kind::skipped:
      return ledger.skip_record(record.source, result.why);
    case Kind::malformed:
      return ledger.malformed_record(record.source, result.why);
  }
}

void enter_stated_gap(const Event& event, const Gap& gap, Ledger& ledger) {
  ledger.add_gap(event.channel, gap.first_sequence, gap.count, gap.since, event.time);
  const bool counted_in_bytes = event.feed == Feed::fix || event.feed == Feed::mei;
  if (!counted_in_bytes) ledger.counts(event.channel, event.time).missing += gap.count;
}

std::optional<Event> settle_row(const RecordSorter::Record& record, DecimalMark mark, Ledger& ledger) {
  const Row row(record.bytes);
  const ChannelId channel = channel_of_row(row, ledger);
  try {
    Event event = decode_row(row, mark);
    event.time = record.time;
    event.source = record.source;
    event.channel = channel;
    ++ledger.counts(channel, record.time).messages;
    ledger.used(record.source);
    return event;
  } catch (const Malformed& fault) {
    ++ledger.counts(channel, record.time).malformed;
    ledger.malformed_record(record.source, fault.what());
    return std::nullopt;
  }
}

}  // namespace
}  // namespace text

struct TextInputs::State {
  struct Input {
    bool is_fix_log = false;
    text::DecimalMark mark = text::DecimalMark::point;
    Duration clock_offset{};
    /// An earlier input has the very same rows.
    bool is_copy = false;
  };

  State(Ledger& accounts, FixDecoder& decoder) : ledger(accounts), fix(decoder) {}

  Ledger& ledger;
  FixDecoder& fix;
  text::RecordSorter sorter;
  /// By InputId.
  std::vector<Input> inputs;
  std::map<std::pair<std::uint64_t, std::size_t>, InputId> by_fingerprint;
};

TextInputs::TextInputs(Ledger& ledger, FixDecoder& fix) : state_(std::make_unique<State>(ledger, fix)) {}

TextInputs::~TextInputs() = default;

bool TextInputs::recognises(ByteStream& content, const Ledger::Warn& warn) {
  text::TextWindow window(content);
  std::uint64_t lines = 0;
  return text::find_format(window, text::find_event_header(window.ahead()), lines, warn).has_value();
}

bool TextInputs::add(InputId input, ByteStream& content, Duration clock_offset) {
  using text::TextFormat;
  Ledger& ledger = state_->ledger;
  text::TextWindow window(content);
  const auto header = text::find_event_header(window.ahead());
  std::uint64_t lines = 0;
  const auto format = text::find_format(window, header, lines, [&](const std::string& warning) {
    ledger.warn({input, 0}, warning);
  });
  if (!format) return false;
  if (lines > 0) ledger.skip_messages({input, 1}, "other_log_line", lines);

  ledger.input(input).format = name(*format);
  if (!window.wide_encoding().empty()) ledger.input(input).format.append(", ").append(window.wide_encoding());
  ledger.name_records(input, *format == TextFormat::fix_log ? "message" : "line");
  state_->inputs.resize(ledger.input_count());
  state_->inputs[input] = {*format == TextFormat::fix_log,
                           header ? header->decimal_mark() : text::DecimalMark::point, clock_offset};

  text::Intake intake(input, clock_offset, ledger, state_->sorter);
  if (*format == TextFormat::csv) {
    text::read_csv_events(window, *header, intake);
  } else if (*format == TextFormat::json) {
    text::read_json_events(window, intake);
  } else {
    text::read_fix_log(window, intake, state_->fix);
  }
  intake.finish();
  if (intake.fingerprint().first > 0) {
    const auto [first, is_new] = state_->by_fingerprint.try_emplace(intake.fingerprint(), input);
    state_->inputs[input].is_copy = !is_new;
    if (!is_new)
      ledger.warn({input, 0},
                  "it has the same rows as " + ledger.input(first->second).path + "; they count once");
  }
  return true;
}

Timestamp TextInputs::next_time() {
  const auto* record = state_->sorter.front();
  return record == nullptr ? never : record->time;
}

void TextInputs::emit_next(EventSink& sink) {
  const auto* record = state_->sorter.front();
  assert(record != nullptr);
  const State::Input& input = state_->inputs[record->source.input];
  if (input.is_copy) {
    state_->ledger.duplicate(record->source);
    ++state_->ledger.counts(text::channel_of_row(text::Row(record->bytes), state_->ledger), record->time)
          .duplicates;
  } else if (input.is_fix_log) {
    text::ClockCorrection corrected(input.clock_offset, sink);
    text::emit_logged_message(*record, state_->fix, state_->ledger, corrected);
  } else if (auto event = text::settle_row(*record, input.mark, state_->ledger)) {
    if (auto* gap = std::get_if<Gap>(&event->body)) {
      gap->since += input.clock_offset;
      text::enter_stated_gap(*event, *gap, state_->ledger);
    }
    sink.on_event(std::move(*event));
  }
  state_->sorter.pop();
}

}  // namespace tapewatch
