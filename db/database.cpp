#include "db/database.hpp"

#include <filesystem>

#include <fmt/core.h>
#include <unistd.h>

#include "db/schema/schema.hpp"
#include "db/sql/file_system.hpp"
#include "model/error.hpp"

namespace tapewatch {
namespace {

/// Whether there is a file. Throws if there is something else.
bool database_file_exists(const std::string& path) {
  if (path.empty()) throw UsageError("the database's path is empty");
  std::error_code error;
  const std::filesystem::file_type type = std::filesystem::status(path, error).type();
  if (type == std::filesystem::file_type::not_found) return false;
  if (error) throw Error(path + ": " + error.message());
  if (type != std::filesystem::file_type::regular) throw Error(path + ": is not a file, so not a database");
  return true;
}

void refuse_newer_schema(const Database& db, std::size_t version) {
  if (version <= migrations().size()) return;
  throw Error(fmt::format("{}: written by a newer tapewatch (schema version {}; this one reads up to {})",
                          db.name(), version, migrations().size()));
}

/// The schema version, or 0 for an empty file. Even a query can change a file, by recovering its
/// journal, so the header is read first: https://sqlite.org/fileformat2.html#the_database_header
std::size_t recognise_database(const Database& db) {
  constexpr int header_size = 100;
  constexpr std::size_t version_offset = 60;
  constexpr std::size_t application_offset = 68;
  const std::string header = db.first_bytes(header_size);
  const auto field = [&](std::size_t offset) {
    std::uint32_t value = 0;
    for (const char byte : header.substr(offset, 4)) value = value << 8 | static_cast<unsigned char>(byte);
    return value;
  };
  if (header.empty()) return 0;
  if (header.size() < header_size || !header.starts_with("SQLite format 3") ||
      field(application_offset) != application_id) {
    throw Error(db.name() + ": is not a tapewatch database");
  }
  refuse_newer_schema(db, field(version_offset));
  const auto version = db.one<std::size_t>("PRAGMA user_version");
  refuse_newer_schema(db, version);
  return version;
}

/// SQLite cannot read a database in WAL mode where it cannot make the log, as in an archive.
bool is_archived_database(const std::string& path) {
  const std::filesystem::path file = std::filesystem::canonical(path);
  return access(file.parent_path().c_str(), W_OK) != 0 && !std::filesystem::exists(file.string() + "-wal");
}

void make_database_current(const Database& db) {
  db.execute("PRAGMA synchronous = FULL; PRAGMA cache_size = -65536; PRAGMA journal_size_limit = 67108864");
  upgrade_schema(db);
}

}  // namespace

Database open_database(const std::string& path) {
  if (!database_file_exists(path)) throw Error(path + ": no such database (replay creates one; see --db)");
  Database db(path, is_archived_database(path) ? sql::OpenMode::frozen : sql::OpenMode::existing, path);
  const std::size_t version = recognise_database(db);
  if (version == 0) throw Error(path + ": is empty, not a tapewatch database");
  if (version < migrations().size() && db.is_read_only()) {
    Database copy = db.private_copy();
    upgrade_schema(copy);
    copy.execute("PRAGMA query_only = ON");
    return copy;
  }
  // It may have been copied there from a local disk.
  if (!db.is_read_only() && sql::is_on_network(path)) db.choose_journal();
  make_database_current(db);
  return db;
}

Database open_or_create_database(const std::string& path) {
  check_database_is_writable(path);
  Database db(path, sql::OpenMode::create, path);
  recognise_database(db);
  // The schema comes before the log, so that the file's own header says what it is.
  make_database_current(db);
  db.choose_journal();
  return db;
}

void check_database_is_writable(const std::string& path) {
  if (!database_file_exists(path)) return;
  const Database db(path, sql::OpenMode::existing, path);
  if (db.is_read_only()) throw Error(path + ": is read-only");
  recognise_database(db);
}

}  // namespace tapewatch
