#include "db/tape/cue.hpp"

#include "db/tape/columns.hpp"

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

[[gnu::flatten]] CueTable::CueTable(std::string_view turns, std::span<const Row> rows) {
  ColumnReader in(turns);
  const std::uint64_t count = take_number(in.head());
  auto [steps, positions, channels, shifts] =
      std::array{in.take(count), in.take(count), in.take(count), in.take(count)};
  placings_.resize(count);
  std::size_t messages = 0;
  for (const Row& row : rows) messages = std::max<std::size_t>(messages, row.first_message + row.messages);
  // Filling a fixed stretch and clearing what lies beyond spares a branch that depends on each row's length.
  constexpr std::size_t stride = 16;
  by_message_.resize(messages + 2 * stride);

  std::uint64_t number = 0;
  std::uint64_t record = 0;
  std::uint64_t turn = 0;
  std::size_t filled = 0;
  for (std::size_t i = 0; i < count; ++i) {
    number += steps.at(i);
    require(number < rows.size(), "a cue names no row");
    const Row& row = rows[number];
    const std::uint64_t position = positions.at(i);
    require(position < row.messages && row.first_message >= filled, "a cue is out of order");
    turn = after_step(turn + row.record - std::exchange(record, row.record), shifts.at(i));
    placings_[i] = {(turn << position_bits) - row.first_message, row.time, row.record,
                    static_cast<ChannelId>(channels.at(i))};
    filled = row.first_message + row.messages;
    for (std::size_t at = row.first_message + position; at < filled; at += stride)
      std::fill_n(&by_message_[at], stride, static_cast<std::uint32_t>(i + 1));
    std::fill_n(&by_message_[filled], stride, 0);
  }
  by_message_.resize(messages);
}

}  // namespace tapewatch::tape
