#pragma once

#include "cli/command.hpp"
#include "db/database.hpp"
#include "db/output/listing.hpp"

// What the commands that read results have in common.

namespace tapewatch {

template <Named Enum>
std::vector<std::string> choices_of() {
  constexpr auto all = names_of(Enum{});
  return {all.begin(), all.end()};
}

struct DatabaseOption {
  std::string path{default_database_path};

  void declare(Command& command) { command.option("--db", "FILE", path, "The database"); }
  Database open() const { return open_database(path); }
};

struct FormatOption {
  std::string text = "table";

  void declare(Command& command) {
    command.choice("--format", text, choices_of<ListFormat>(), "How to print");
  }
  ListFormat value() const { return *from_name<ListFormat>(text); }
};

/// A table is one page unless more is asked for. CSV and JSON are whole unless less is.
class LimitOption {
 public:
  explicit LimitOption(std::int64_t table_rows) : table_rows_(table_rows) {}

  void declare(Command& command);
  /// Absent: no limit.
  std::optional<std::int64_t> value(ListFormat format) const;

 private:
  static constexpr std::int64_t not_given = -1;

  std::int64_t table_rows_;
  std::int64_t rows_ = not_given;
};

/// One line on standard error, after whatever has been written to standard output.
void tell_user(std::string_view message);

}  // namespace tapewatch
