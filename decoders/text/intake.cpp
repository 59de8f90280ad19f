#include "decoders/text/intake.hpp"

#include <utility>

#include "decoders/text/cell_reader.hpp"
#include "decoders/text/encoding.hpp"
#include "decoders/text/row_decoder.hpp"

namespace tapewatch::text {

void Intake::queue(std::uint64_t record, Timestamp time, std::string_view bytes) {
  last_time_ = time + clock_offset_;
  ledger_.note_date(input_, eastern_date(last_time_));
  queue_untimed(record, bytes);
}

void Intake::queue_row(std::uint64_t line, std::string_view packed) {
  const Row row(packed);
  Timestamp time;
  CellReader(row, DecimalMark::unknown).required(Column::time, time);
  queue(line, time, packed);
  unknown_columns_.note_row(row);
  ++rows_;
  hash_of_rows_ = hash_of_rows_ * 0x9e3779b97f4a7c15 + std::hash<std::string_view>{}(packed);
  if (uncounted_rows_ > 0) count_malformed_rows();
}

void Intake::finish() {
  for (const std::string& warning : unknown_columns_.warnings()) ledger_.warn({input_, 0}, warning);
}

void Intake::queue_untimed(std::uint64_t record, std::string_view bytes) {
  ledger_.read(input_);
  sorter_.add({last_time_, {input_, record}, bytes});
}

void Intake::skip(std::uint64_t record, std::string_view reason) {
  ledger_.read(input_);
  ledger_.skip_record({input_, record}, reason);
}

void Intake::malformed(std::uint64_t record, std::string_view cause) {
  ledger_.read(input_);
  ledger_.malformed_record({input_, record}, cause);
}

void Intake::malformed_row(std::uint64_t line, std::string_view cause) {
  malformed(line, cause);
  ++uncounted_rows_;
  if (last_time_ != Timestamp{}) count_malformed_rows();
}

// A row with no time of its own counts on its neighbour's date.
void Intake::count_malformed_rows() {
  const ChannelId channel = ledger_.channel(Feed::events, default_channel);
  ledger_.counts(channel, last_time_).malformed += std::exchange(uncounted_rows_, 0);
}

void Intake::pass_over(std::uint64_t next_record, std::string_view reason) {
  ledger_.skip_messages({input_, next_record}, reason);
}

std::string Intake::from_code_page(std::uint64_t line, std::string_view text) {
  if (!std::exchange(warned_of_code_page_, true)) {
    ledger_.warn({input_, line},
                 "this is not UTF-8, and is read as Windows-1252; save it as UTF-8 if that is wrong");
  }
  return to_utf8(text);
}

}  // namespace tapewatch::text
