#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "db/database.hpp"

namespace tapewatch {

/// A private database in the folder of the real one. It has no name, so however the process ends it
/// leaves nothing behind; it has no journal, and at first few indexes.
class StagingFile {
 public:
  explicit StagingFile(const std::string& destination);

  const Database& db() const { return *db_; }

  /// Call after the last bulk row: sorting once is cheaper than keeping indexes in order.
  void build_indexes();

  /// Whether no database, or part of one, stands at the destination.
  bool destination_is_free() const;

  /// Makes the destination a copy of this, in one step. Returns false, having changed nothing, if
  /// another process got there first or the file system cannot do it.
  bool become_destination();

 private:
  /// Closes its file.
  struct Descriptor {
    explicit Descriptor(int opened) : number(opened) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    int number;
  };

  void drop_indexes();
  void copy_to(int descriptor) const;
  [[noreturn]] void fail(std::string_view action) const;

  std::string destination_;
  std::filesystem::path folder_;
  std::optional<Descriptor> file_;
  std::optional<Database> db_;
  std::vector<std::string> index_definitions_;
};

}  // namespace tapewatch
