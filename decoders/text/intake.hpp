#pragma once

#include <string>
#include <string_view>

#include "decoders/ledger.hpp"
#include "decoders/text/record_sorter.hpp"
#include "decoders/text/unknown_columns.hpp"

namespace tapewatch::text {

/// Where the reader of one input leaves its records. Each is counted as read, and then either
/// settled at once or queued for its turn in time.
class Intake {
 public:
  Intake(InputId input, Duration clock_offset, Ledger& ledger, RecordSorter& sorter)
      : input_(input), clock_offset_(clock_offset), ledger_(ledger), sorter_(sorter) {}

  void queue(std::uint64_t record, Timestamp time, std::string_view bytes);
  /// Queues a packed row by its `time` cell. Throws Malformed, having counted nothing.
  void queue_row(std::uint64_t line, std::string_view packed);
  /// For a FIX message with no time: it stays beside the one before, and the decoder judges it.
  void queue_untimed(std::uint64_t record, std::string_view bytes);

  void skip(std::uint64_t record, std::string_view reason);
  void malformed(std::uint64_t record, std::string_view cause);
  void malformed_row(std::uint64_t line, std::string_view cause);
  /// Counts a line between two records that is not one itself.
  void pass_over(std::uint64_t next_record, std::string_view reason);

  /// Reads text that is not UTF-8 as Windows-1252, and says so the first time.
  std::string from_code_page(std::uint64_t line, std::string_view text);

  /// For a heading that is no column's, and has a cell that is filled.
  void note_unknown_column(std::string_view heading) { unknown_columns_.note_heading(heading); }
  /// Call at the end of the input.
  void finish();

  /// The same for two event files with the same rows in the same order, however they were saved.
  std::pair<std::uint64_t, std::size_t> fingerprint() const { return {rows_, hash_of_rows_}; }

  Source source(std::uint64_t record) const { return {input_, record}; }
  std::string place(std::uint64_t record) const { return ledger_.place({input_, record}); }

 private:
  void count_malformed_rows();

  InputId input_;
  Duration clock_offset_;
  Ledger& ledger_;
  RecordSorter& sorter_;
  Timestamp last_time_;
  std::uint64_t uncounted_rows_ = 0;
  bool warned_of_code_page_ = false;
  UnknownColumns unknown_columns_;
  std::uint64_t rows_ = 0;
  std::size_t hash_of_rows_ = 0;
};

}  // namespace tapewatch::text
