#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "decoders/text/spill_file.hpp"
#include "model/source.hpp"
#include "model/time.hpp"

namespace tapewatch::text {

/// Puts records in order of time, then input, sequence number and arrival. What exceeds its memory goes to
/// disk in sorted runs, which are merged as they are read.
class RecordSorter {
 public:
  static constexpr std::size_t default_memory_bytes = 64 << 20;

  struct Record {
    Timestamp time;
    Source source;
    std::string_view bytes;
    std::uint32_t sequence = 0;
  };

  explicit RecordSorter(std::size_t memory_bytes = default_memory_bytes) : memory_bytes_(memory_bytes) {}

  /// Not after the first call of front().
  void add(const Record& record);

  /// The earliest record, valid until pop(). Null when none is left.
  const Record* front();
  void pop();

 private:
  struct Header {
    Timestamp time;
    std::uint64_t record = 0;
    /// Where its bytes are in memory. On disk they follow the header.
    std::uint32_t offset = 0;
    std::uint32_t size = 0;
    std::uint32_t sequence = 0;
    InputId input = 0;

    bool before(const Header& other) const {
      return std::tie(time, input, sequence) < std::tie(other.time, other.input, other.sequence);
    }
  };

  /// A sorted stretch of the spill file, and its next record.
  struct Run {
    std::uint64_t offset = 0;
    std::uint64_t end = 0;
    std::string buffer;
    std::size_t position = 0;
    Header header;
    std::string_view bytes;
  };

  void sort_memory();
  void spill();
  void start_reading();
  std::string_view take(Run& run, std::size_t count);
  void load_next(std::size_t run);
  bool later(std::size_t run, std::size_t other) const;

  std::size_t memory_bytes_;
  std::string bytes_;
  std::vector<Header> headers_;
  std::size_t next_header_ = 0;
  SpillFile file_;
  Header last_spilled_;
  std::vector<Run> runs_;
  /// The runs that have a record left.
  std::vector<std::size_t> heap_;
  bool reading_ = false;
  Record front_;
};

}  // namespace tapewatch::text
