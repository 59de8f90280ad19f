#pragma once

#include <fmt/core.h>

#include "replay/replay.hpp"
#include "replay/tape/tape.hpp"
#include "tests/db/sample_runs.hpp"
#include "tests/replay/merged.hpp"

namespace tapewatch::test {

/// Some inputs, and a tape of them.
class Taped {
 public:
  /// Indexes each input on its own, the last first.
  void index(std::size_t slice_messages = tape::max_slice_messages) {
    std::vector<ListedInput> files = list_inputs({inputs});
    for (; !files.empty(); files.pop_back())
      index_files({files.back()}, TapeFolder(tape), {.threads = 2}, settings.input, Ledger(), slice_messages);
  }

  void add(const std::string& name, const std::string& content) const { folder.write("in/" + name, content); }

  /// Returns the new database.
  std::string replayed(const std::string& what, ReplayOptions options = {}) {
    options.merge.inputs = {what};
    options.database = folder / (std::to_string(++databases_) + ".db");
    warnings.clear();
    Ledger ledger([&](const std::string& warning) { warnings += warning + '\n'; });
    replay(options, settings, ledger);
    return options.database;
  }

  /// The paths of the tape's files of one kind.
  std::vector<std::string> files_of(tape::FileKind kind) const {
    std::vector<std::string> paths;
    for (const ListedInput& file : list_inputs({tape})) {
      if (file.path.ends_with(extension_of(kind))) paths.push_back(file.path);
    }
    return paths;
  }

  const TempFolder folder;
  const std::string inputs = folder / "in";
  const std::string tape = folder / "tape";
  Settings settings;
  std::string warnings;

 private:
  int databases_ = 0;
};

/// Every row of every view, sorted, less the columns that say how the run was stored.
inline Rows all_rows(const std::string& database) {
  Rows all;
  for (const std::string& view : rows(database, "SELECT name FROM sqlite_schema WHERE type = 'view'")) {
    const std::string columns =
        rows(
            database,
            fmt::format(
                "SELECT group_concat(name) FROM pragma_table_info('{}') WHERE name NOT IN ('run_id', 'tape')",
                view))
            .front();
    // A price is a real number, which only text shows in full.
    for (std::string& row :
         rows(database, fmt::format("SELECT json_array('{}', {}) FROM {}", view, columns, view)))
      all.push_back(std::move(row));
  }
  std::ranges::sort(all);
  return all;
}

inline void check_same_rows(const Rows& expected, const std::string& database) {
  Rows unmatched;
  std::ranges::set_symmetric_difference(expected, all_rows(database), std::back_inserter(unmatched));
  unmatched.resize(std::min<std::size_t>(unmatched.size(), 10));
  CAPTURE(unmatched);
  CHECK(unmatched.empty());
}

}  // namespace tapewatch::test
