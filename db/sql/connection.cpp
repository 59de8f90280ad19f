#include "db/sql/connection.hpp"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <system_error>
#include <thread>

#include <absl/strings/str_replace.h>
#include <fmt/core.h>
#include <sqlite3.h>

#include "db/sql/file_system.hpp"
#include "db/sql/row_batch.hpp"
#include "model/error.hpp"

namespace tapewatch::sql {
namespace {

/// As a URI, so that no file name can pass for ":memory:" or for an option.
std::string file_uri(const std::string& path, OpenMode mode) {
  if (mode == OpenMode::temporary) return "";
  const std::string absolute = std::filesystem::absolute(path);
  return "file://" + absl::StrReplaceAll(absolute, {{"%", "%25"}, {"?", "%3f"}, {"#", "%23"}}) +
         (mode == OpenMode::frozen     ? "?mode=ro&immutable=1"
          : mode == OpenMode::existing ? "?mode=rw"
                                       : "");
}

}  // namespace

void Connection::Close::operator()(sqlite3* connection) const { sqlite3_close_v2(connection); }

Connection::Connection(const std::string& path, OpenMode mode, std::string name) : name_(std::move(name)) {
  constexpr int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX;
  // The counters that nothing reads cost a lock for each allocation. Refused once SQLite is in use.
  [[maybe_unused]] static const int once = sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
  sqlite3* connection = nullptr;
  const int result = sqlite3_open_v2(file_uri(path, mode).c_str(), &connection, flags, nullptr);
  handle_.reset(connection);
  check(result);
  sqlite3_busy_timeout(connection, static_cast<int>(Milliseconds(longest_wait).count()));
  sqlite3_db_config(connection, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, nullptr);
  if (mode == OpenMode::existing || mode == OpenMode::create) require_locks();
  RowBatch::install(*this);
}

// Left to itself, SQLite would wait for the lock, and then say that someone else has it.
void Connection::require_locks() const {
  sqlite3_file* file = nullptr;
  check(sqlite3_file_control(handle(), "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file)));
  errno = 0;
  if (file->pMethods->xLock(file, SQLITE_LOCK_SHARED) == SQLITE_OK) {
    check(file->pMethods->xUnlock(file, SQLITE_LOCK_NONE));
  } else if (const int fault = errno; fault == ENOLCK || fault == ENOSYS || fault == EOPNOTSUPP) {
    throw Error(
        fmt::format("{}: its file system has no file locks ({}), which a database needs; keep it on a local "
                    "disk, or mount with locking",
                    name_, std::generic_category().message(fault)));
  }
}

void Connection::execute(const std::string& sql) const {
  check(sqlite3_exec(handle(), sql.c_str(), nullptr, nullptr, nullptr));
}

std::int64_t Connection::run(std::string_view sql, Values values) const {
  for (Statement statement = query(sql, values); statement.next();) {
  }
  return sqlite3_changes64(handle());
}

Statement Connection::query(std::string_view sql, Values values) const {
  Statement statement(*this, sql);
  statement.bind(values);
  return statement;
}

// Through SQLite's own descriptor: closing another would drop every lock this process has on the file.
std::string Connection::first_bytes(int count) const {
  sqlite3_file* file = nullptr;
  check(sqlite3_file_control(handle(), "main", SQLITE_FCNTL_FILE_POINTER, static_cast<void*>(&file)));
  sqlite3_int64 size = 0;
  check(file->pMethods->xFileSize(file, &size));
  std::string bytes(static_cast<std::size_t>(std::min<sqlite3_int64>(size, count)), '\0');
  check(file->pMethods->xRead(file, bytes.data(), static_cast<int>(bytes.size()), 0));
  return bytes;
}

bool Connection::is_read_only() const { return sqlite3_db_readonly(handle(), "main") == 1; }

Connection Connection::private_copy() const {
  Connection copy("", OpenMode::temporary, name_);
  sqlite3_backup* backup = sqlite3_backup_init(copy.handle(), "main", handle(), "main");
  if (backup == nullptr) copy.check(sqlite3_errcode(copy.handle()));
  const int result = sqlite3_backup_step(backup, -1);
  copy.check(sqlite3_backup_finish(backup));
  if (result != SQLITE_DONE) copy.check(result);
  return copy;
}

// When two connections switch at once, SQLite fails one of them instead of making it wait.
void Connection::choose_journal() const {
  const char* const pragma = is_on_network(sqlite3_db_filename(handle(), "main"))
                                 ? "PRAGMA journal_mode = DELETE"
                                 : "PRAGMA journal_mode = WAL";
  const auto give_up = std::chrono::steady_clock::now() + longest_wait;
  const auto attempt = [&] { return sqlite3_exec(handle(), pragma, nullptr, nullptr, nullptr); };
  int result = attempt();
  for (; result == SQLITE_BUSY && std::chrono::steady_clock::now() < give_up; result = attempt()) {
    std::this_thread::sleep_for(Milliseconds(10));
  }
  check(result);
}

void Connection::check(int result) const {
  if (result == SQLITE_OK) return;
  if (result == SQLITE_NOMEM) throw std::bad_alloc();
  const bool described = sqlite3_errcode(handle()) == result;
  std::string cause = described ? sqlite3_errmsg(handle()) : sqlite3_errstr(result);
  const int system_error = sqlite3_system_errno(handle());
  if (system_error != 0 && (result == SQLITE_IOERR || result == SQLITE_CANTOPEN)) {
    cause += fmt::format(" ({})", std::generic_category().message(system_error));
  }
  throw Error(name_ + ": " + cause);
}

Transaction::Transaction(const Connection& connection) : connection_(connection) {
  connection.execute("BEGIN IMMEDIATE");
}

Transaction::~Transaction() {
  sqlite3* handle = connection_.handle();
  if (sqlite3_get_autocommit(handle) == 0) sqlite3_exec(handle, "ROLLBACK", nullptr, nullptr, nullptr);
}

void Transaction::commit() { connection_.execute("COMMIT"); }

Snapshot::Snapshot(const Connection& connection) : connection_(connection) {
  connection.execute("SAVEPOINT snapshot");
}

Snapshot::~Snapshot() { sqlite3_exec(connection_.handle(), "RELEASE snapshot", nullptr, nullptr, nullptr); }

}  // namespace tapewatch::sql
