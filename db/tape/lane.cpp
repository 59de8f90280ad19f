#include "db/tape/lane.hpp"

namespace tapewatch::tape {
namespace {

std::uint64_t bits_of(Duration duration) { return static_cast<std::uint64_t>(duration.count()); }
Duration duration_of(std::uint64_t bits) { return Duration(static_cast<std::int64_t>(bits)); }

/// Many clocks count whole microseconds, and their three zeros are not worth storing.
template <typename Rows, typename Get>
std::int64_t tick_of(const Rows& rows, Get get) {
  return std::ranges::all_of(rows, [&](const auto& row) { return get(row).count() % 1000 == 0; }) ? 1000 : 1;
}

}  // namespace

// Columns: the steps in record and in time, the messages, and for a copy how far back its messages are.
Chunk write_rows(TapeDraft& file, std::span<const Row> rows) {
  const std::int64_t tick = tick_of(rows, [](const Row& row) { return row.time.time_since_epoch(); });
  auto columns = blank_columns<4>(rows.size());
  auto& [records, times, counts, backs] = columns;
  const auto ticks_of = [&](const Row& row) {
    return static_cast<std::uint64_t>(tick == 1 ? epoch_ns(row.time) : epoch_ns(row.time) / 1000);
  };
  // Both nearly always rise, and then a step needs no sign.
  const bool rises =
      std::ranges::is_sorted(rows, {}, &Row::record) && std::ranges::is_sorted(rows, {}, &Row::time);
  const auto step = [&](std::uint64_t& last, std::uint64_t next) {
    const std::uint64_t from = std::exchange(last, next);
    return rises ? next - from : step_between(from, next);
  };
  std::uint64_t record = 0;
  std::uint64_t ticks = 0;
  std::uint32_t messages = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    records[i] = step(record, rows[i].record);
    times[i] = step(ticks, ticks_of(rows[i]));
    counts[i] = rows[i].messages;
    backs[i] = messages - rows[i].first_message;
    if (backs[i] == 0) messages += rows[i].messages;
  }
  ColumnWriter out;
  for (const std::size_t number : {rows.size(), static_cast<std::size_t>(tick), std::size_t{rises}})
    put_number(out.head(), number);
  for (const std::vector<std::uint64_t>& column : columns) out.add(column);
  return file.add(out.sections());
}

RowReader::RowReader(std::string_view content) {
  ColumnReader in(content);
  count_ = take_number(in.head());
  tick_ = take_number(in.head());
  rises_ = take_number(in.head()) != 0;
  require(count_ > 0 && count_ <= max_slice_rows, "a slice has no rows, or too many");
  for (Column* column : {&records_, &times_, &counts_, &backs_}) *column = in.take(count_);
}

[[gnu::flatten]] std::vector<Row> read_rows(std::string_view content) {
  RowReader reader(content);
  std::vector<Row> rows(reader.count());
  for (Row& row : rows) row = reader.read();
  return rows;
}

// Columns: the stream, the step from the expected number, the step in lag, the fingerprint, and the other
// bytes. A block is expected to follow the last one by its count of messages.
Chunk write_arrivals(TapeDraft& file, std::span<const Row> rows, const Arrivals& arrivals) {
  const std::int64_t tick = tick_of(arrivals.by_row, [](const Arrival& each) { return each.lag; });
  auto columns = blank_columns<5>(rows.size());
  auto& [streams, sequences, lags, fingerprints, other_bytes] = columns;
  const bool numbers_blocks =
      rows.size() > 1 &&
      arrivals.by_row.back().sequence - arrivals.by_row.front().sequence <= 2 * rows.size();
  std::uint64_t expected = 0;
  std::uint64_t lag = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Arrival& arrival = arrivals.by_row[i];
    streams[i] = arrival.stream;
    sequences[i] = step_between(expected, arrival.sequence);
    expected = std::uint64_t{arrival.sequence} + (numbers_blocks ? 1 : rows[i].messages);
    const std::uint64_t ticks = bits_of(tick == 1 ? arrival.lag : arrival.lag / 1000);
    lags[i] = step_between(std::exchange(lag, ticks), ticks);
    fingerprints[i] = arrival.fingerprint;
    other_bytes[i] = arrival.other_bytes;
  }
  ColumnWriter out;
  put_number(out.head(), static_cast<std::uint64_t>(tick));
  put_number(out.head(), numbers_blocks ? 1 : 0);
  put_text(out.head(), arrivals.other_messages);
  for (const std::vector<std::uint64_t>& column : columns) out.add(column);
  return file.add(out.sections());
}

[[gnu::flatten]] Arrivals read_arrivals(std::string_view content, std::span<const Row> rows) {
  ColumnReader in(content);
  const std::uint64_t tick = take_number(in.head());
  const bool numbers_blocks = take_number(in.head()) != 0;
  const std::size_t count = rows.size();
  Arrivals arrivals{std::vector<Arrival>(count), std::string(take_text(in.head()))};
  auto [streams, sequences, lags, fingerprints, other_bytes] =
      std::array{in.take(count), in.take(count), in.take(count), in.take(count), in.take(count)};
  const auto narrow = [](std::uint64_t number) { return static_cast<std::uint32_t>(number); };
  std::uint64_t expected = 0;
  std::uint64_t lag = 0;
  std::uint64_t others = 0;
  for (std::size_t i = 0; i < count; ++i) {
    lag = after_step(lag, lags.at(i));
    const Arrival& arrival =
        arrivals.by_row[i] = {narrow(streams.at(i)), narrow(after_step(expected, sequences.at(i))),
                              duration_of(lag * tick), narrow(fingerprints.at(i)), narrow(other_bytes.at(i))};
    expected = std::uint64_t{arrival.sequence} + (numbers_blocks ? 1 : rows[i].messages);
    others += arrival.other_bytes;
  }
  require(others == arrivals.other_messages.size(), "a slice's other messages do not add up");
  return arrivals;
}

Chunk write_directory(TapeDraft& file, std::span<const DirectoryEntry> entries) {
  std::string content;
  DirectoryEntry last;
  for (const DirectoryEntry& entry : entries) {
    put_number(content, entry.root_bits - last.root_bits);
    put_number(content, entry.block.offset - last.block.offset - last.block.bytes);
    put_number(content, entry.block.bytes);
    last = entry;
  }
  return file.add(content);
}

std::vector<DirectoryEntry> read_directory(std::string_view content) {
  std::vector<DirectoryEntry> entries;
  for (DirectoryEntry last; !content.empty(); entries.push_back(last)) {
    last.root_bits += take_number(content);
    last.block.offset += last.block.bytes + take_number(content);
    last.block.bytes = take_number(content);
  }
  return entries;
}

}  // namespace tapewatch::tape
