#include "db/write/row_context.hpp"

namespace tapewatch {

RowId next_row_id(const Database& db) { return db.one<RowId>("SELECT next_id FROM id_counter"); }

void set_next_row_id(const Database& db, RowId id) { db.run("UPDATE id_counter SET next_id = ?1", {id}); }

RowContext::RowContext(const Database& db, std::int64_t run_id, RowIds& ids, sql::BatchSink sink)
    : db_(db),
      sink_(std::move(sink)),
      run_id_(run_id),
      ids_(ids),
      instrument_rows_(sink_, "instrument_rows"),
      file_rows_(sink_, "file_rows") {}

sql::Value RowContext::instrument(const Instrument& instrument) {
  if (!is_named(instrument)) return {};
  const auto [known, is_new] = instruments_.try_emplace(instrument);
  if (is_new) {
    instrument_rows_.add({known->second = new_id(), run_id_, to_string(instrument),
                          to_string(canonical_form(instrument).instrument)});
  }
  return known->second;
}

RowContext::Place RowContext::place(Source source) {
  if (source.record == 0) return {};
  const auto [known, is_new] = inputs_.try_emplace(source.input);
  if (is_new) known->second = new_id();
  return {known->second, source.record};
}

RowContext::Place RowContext::place(const std::variant<std::monostate, Source, StoredSource>& source) {
  if (const auto* read = std::get_if<Source>(&source)) return place(*read);
  const auto* stored = std::get_if<StoredSource>(&source);
  if (stored == nullptr) return {};
  const auto [known, is_new] = paths_.try_emplace(stored->path);
  if (is_new) file_rows_.add({known->second = new_id(), run_id_, stored->path});
  return {known->second, stored->record};
}

void RowContext::flush() {
  instrument_rows_.flush();
  file_rows_.flush();
  instruments_ = {};
}

void RowContext::finish() const { set_next_row_id(db_, std::max(next_id_, next_row_id(db_))); }

void RowContext::name_inputs(const std::vector<InputAccount>& inputs) const {
  sql::BulkInsert rows(db_, "file_rows");
  for (const auto& [input, id] : inputs_) rows.add({id, run_id_, inputs.at(input).path});
  rows.flush();
}

}  // namespace tapewatch
