#include "db/write/staging_file.hpp"

#include <array>
#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include "db/schema/schema.hpp"
#include "db/sql/file_system.hpp"
#include "model/error.hpp"

namespace tapewatch {

StagingFile::Descriptor::~Descriptor() { close(number); }

StagingFile::StagingFile(const std::string& destination)
    : destination_(destination), folder_(std::filesystem::absolute(destination).parent_path()) {
  std::string path = folder_ / ".tapewatch-XXXXXX";
  const int descriptor = mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) fail("cannot write in its folder");
  file_.emplace(descriptor);
  try {
    db_.emplace(path, sql::OpenMode::existing, destination);
  } catch (...) {
    unlink(path.c_str());
    throw;
  }
  unlink(path.c_str());
  db_->execute(
      "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA locking_mode = EXCLUSIVE;"
      "PRAGMA secure_delete = OFF; PRAGMA cache_size = -4096; PRAGMA threads = 1");
  upgrade_schema(*db_);
  db_->execute("BEGIN");
  drop_indexes();
}

// Rows come in about the order of the rows that they refer to, so an index of such references grows at
// its end. That is cheap, and is done while the engine is still at work.
void StagingFile::drop_indexes() {
  std::string drops;
  auto row = db_->query(
      "SELECT name, sql FROM sqlite_schema WHERE type = 'index' AND NOT (?1 AND sql GLOB '*_ref)')",
      {destination_is_free()});
  while (row.next()) {
    drops += fmt::format("DROP INDEX {};", row.take<std::string>());
    index_definitions_.push_back(row.take<std::string>());
  }
  db_->execute(drops);
}

void StagingFile::build_indexes() {
  // SQLite sorts in runs of the cache's size, and is fastest when one fits the processor's.
  db_->execute("PRAGMA cache_size = -2048");
  for (const std::string& definition : index_definitions_) db_->execute(definition);
  db_->execute("PRAGMA cache_size = -16384");
}

// SQLite would apply a log left by a deleted database to whatever took its name.
bool StagingFile::destination_is_free() const {
  const auto exists = [&](const char* suffix) { return std::filesystem::exists(destination_ + suffix); };
  return !exists("") && !exists("-wal") && !exists("-journal");
}

bool StagingFile::become_destination() {
  db_->execute("COMMIT");
  const int descriptor = open(folder_.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0644);
  if (descriptor < 0) return false;
  const Descriptor copy(descriptor);
  copy_to(descriptor);
  const std::string unnamed = fmt::format("/proc/self/fd/{}", descriptor);
  if (linkat(AT_FDCWD, unnamed.c_str(), AT_FDCWD, destination_.c_str(), AT_SYMLINK_FOLLOW) != 0) return false;
  if (const int folder = open(folder_.c_str(), O_RDONLY | O_CLOEXEC); folder >= 0) {
    fsync(folder);
    close(folder);
  }
  return true;
}

void StagingFile::copy_to(int descriptor) const {
  constexpr std::size_t chunk_bytes = 1 << 30;
  off_t offset = 0;
  ssize_t copied = 0;
  do {
    copied = sendfile(descriptor, file_->number, &offset, chunk_bytes);
  } while (copied > 0 || (copied < 0 && errno == EINTR));

  // These two bytes of the header put the file in WAL mode: https://sqlite.org/fileformat2.html
  constexpr off_t format_versions_offset = 18;
  constexpr std::array<char, 2> write_ahead_log{2, 2};
  const bool takes_log = !sql::is_on_network(folder_);
  if (copied < 0 ||
      (takes_log && pwrite(descriptor, write_ahead_log.data(), 2, format_versions_offset) != 2) ||
      fsync(descriptor) != 0) {
    fail("cannot be written");
  }
}

void StagingFile::fail(std::string_view action) const {
  throw Error(fmt::format("{}: {}: {}", destination_, action, std::generic_category().message(errno)));
}

}  // namespace tapewatch
