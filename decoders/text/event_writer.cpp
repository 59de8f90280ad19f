#include "decoders/text/event_writer.hpp"

#include "decoders/text/cell_writer.hpp"
#include "decoders/text/csv.hpp"
#include "decoders/text/escapes.hpp"
#include "decoders/text/layouts.hpp"
#include "decoders/text/row_decoder.hpp"
#include "model/text.hpp"

namespace tapewatch {

struct EventWriter::State {
  using Column = text::Column;

  std::ostream& out;
  EventFormat format;
  const Ledger& ledger;
  text::CellWriter row;
  std::string line;

  /// The channel as its feed names it, even if the event has been through an event file.
  std::string_view channel_name(const Event& event) const {
    std::string_view channel = ledger.name_of(event.channel);
    if (ledger.feed_of(event.channel) != Feed::events) return channel;
    const std::string prefix = text::channel_prefix(event.feed);
    if (channel.starts_with(prefix)) channel.remove_prefix(prefix.size());
    return channel;
  }

  void fill_row(Event& event) {
    row.clear();
    row.required(Column::time, event.time);
    row.required(Column::type, text::type_names[event.body.index()]);
    std::visit([&](auto& body) { text::lay_out(row, body); }, event.body);
    row.required(Column::feed, event.feed);
    row.required(Column::channel, channel_name(event));
    row.implied(Column::session, event.session, Session::regular);
    if (event.session == Session::test) row.required(Column::test, std::true_type{});
    row.required(Column::file, ledger.input(event.source.input).path);
    row.required(Column::record, event.source.record);
  }

  void spell_json() {
    for (std::size_t i = 0; i < text::column_count; ++i) {
      const auto& [cell, is_literal] = row.cells()[i];
      if (cell.empty()) continue;
      line.append(line.empty() ? "{\"" : ",\"").append(text::column_names[i]).append("\":");
      if (is_literal) {
        line += cell;
      } else {
        text::append_json_string(line, cell);
      }
    }
    line += "}\n";
  }

  void spell_csv() {
    for (const auto& [cell, is_literal] : row.cells()) {
      if (is_literal) {
        line += cell;
      } else if (!cell.empty()) {
        text::append_csv_text(line, text::needs_no_escapes(cell) ? cell : printable(cell));
      }
      line += ',';
    }
    line.back() = '\n';
  }
};

EventWriter::EventWriter(std::ostream& out, EventFormat format, const Ledger& ledger)
    : state_(std::make_unique<State>(State{out, format, ledger})) {
  if (format != EventFormat::csv) return;
  for (const std::string_view heading : text::column_names) {
    out << heading << (heading == text::column_names.back() ? '\n' : ',');
  }
}

EventWriter::~EventWriter() = default;

void EventWriter::on_event(Event&& event) {
  State& state = *state_;
  state.fill_row(event);
  state.line.clear();
  if (state.format == EventFormat::csv) {
    state.spell_csv();
  } else {
    state.spell_json();
  }
  state.out << state.line;
}

}  // namespace tapewatch
