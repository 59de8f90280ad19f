#include "db/tape/cue.hpp"

#include <cstring>

namespace tapewatch::tape {

// Columns: the step in row, the first position, the channel, and how far the turn is from where the step in
// record would put it. For a capture that lost nothing, all four are constant.
Chunk write_turns(TapeDraft& file, std::span<const CueEntry> entries) {
  auto columns = blank_columns<4>(entries.size());
  auto& [rows, positions, channels, turns] = columns;
  CueEntry last;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const CueEntry& entry = entries[i];
    rows[i] = entry.row - last.row;
    positions[i] = entry.first_position;
    channels[i] = entry.channel;
    turns[i] =
        step_between((last.turn >> position_bits) + entry.record - last.record, entry.turn >> position_bits);
    last = entry;
  }
  ColumnWriter out;
  put_number(out.head(), entries.size());
  for (const std::vector<std::uint64_t>& column : columns) out.add(column);
  return file.add(out.sections());
}

Chunk write_late_rows(TapeDraft& file, const std::vector<LateRow>& rows) {
  std::string content;
  pack(content, rows);
  return file.add(content);
}

std::vector<LateRow> read_late_rows(std::string_view content) {
  return unpack<std::vector<LateRow>>(content);
}

[[gnu::flatten]] CueTable::CueTable(std::string_view turns, std::string_view rows) {
  RowReader reader(rows);
  ColumnReader in(turns);
  const std::uint64_t count = take_number(in.head());
  auto [steps, positions, channels, shifts] =
      std::array{in.take(count), in.take(count), in.take(count), in.take(count)};
  require(count <= reader.count(), "a cue has more rows than its slice");
  // Filling a fixed stretch spares a branch that depends on each row's length.
  using Stretch = std::uint16_t __attribute__((vector_size(32)));
  constexpr std::size_t stride = sizeof(Stretch) / sizeof(std::uint16_t);
  placings_ = std::make_unique_for_overwrite<Placing[]>(count);
  by_message_ = std::make_unique_for_overwrite<std::uint16_t[]>(
      std::min(reader.count() * max_row_messages, max_slice_messages) + stride);

  std::uint64_t number = 0;
  std::uint64_t turn = 0;
  std::size_t end = 0;
  Row row;
  for (std::size_t i = 0; i < count; ++i) {
    number += steps.at(i);
    require(number < reader.count() && number >= reader.rows_read(), "a cue names no row");
    turn -= row.record;
    while (reader.rows_read() <= number) row = reader.read();
    turn = after_step(turn + row.record, shifts.at(i));
    const std::uint64_t position = positions.at(i);
    require(position < row.messages && row.first_message >= end, "a cue is out of order");
    const std::size_t start = row.first_message + position;
    if (start > end) std::fill(&by_message_[end], &by_message_[start], 0);
    end = row.first_message + row.messages;
    placings_[i] = {(turn << position_bits) - row.first_message, epoch_ns(row.time), row.record,
                    static_cast<ChannelId>(channels.at(i))};
    const Stretch stretch = Stretch{} + static_cast<std::uint16_t>(i + 1);
    for (std::size_t at = start; at < end; at += stride)
      std::memcpy(&by_message_[at], &stretch, sizeof stretch);
  }
  end_ = end;
}

}  // namespace tapewatch::tape
