#pragma once

#include <chrono>
#include <memory>
#include <string>
#include <vector>

#include "db/sql/statement.hpp"

struct sqlite3;

namespace tapewatch::sql {

/// `frozen` reads, without locks or side files, a file that nobody can be writing. `temporary` takes no path.
enum class OpenMode : std::uint8_t { frozen, existing, create, temporary };

/// An SQLite connection, for one thread at a time. Failures are Errors that start with its name.
class Connection {
 public:
  /// How long a writer waits for another: longer than the largest run takes to store.
  static constexpr std::chrono::minutes longest_wait{60};

  Connection(const std::string& path, OpenMode mode, std::string name);

  /// Runs any number of statements that take no parameters.
  void execute(const std::string& sql) const;
  /// Returns the number of rows changed.
  std::int64_t run(std::string_view sql, Values values) const;
  Statement query(std::string_view sql, Values values = {}) const;

  /// The first column of the first row, or T{} if there is none.
  template <typename T>
  T one(std::string_view sql, Values values = {}) const {
    Statement row = query(sql, values);
    return row.next() ? row.take<T>() : T{};
  }

  /// What `read` makes of each row.
  template <typename Read>
  auto all(std::string_view sql, Values values, Read read) const {
    std::vector<std::invoke_result_t<Read, Statement&>> results;
    for (Statement row = query(sql, values); row.next();) results.push_back(read(row));
    return results;
  }

  /// Up to `count` bytes from the start of the file, read without a lock or any side effect.
  std::string first_bytes(int count) const;
  bool is_read_only() const;
  /// The write-ahead log where that is safe, and otherwise a rollback journal.
  void choose_journal() const;
  /// A copy in a temporary file, which has no name and ends with its connection.
  Connection private_copy() const;

  const std::string& name() const { return name_; }
  sqlite3* handle() const { return handle_.get(); }
  /// Throws unless the result is SQLITE_OK.
  void check(int result) const;

 private:
  void require_locks() const;

  struct Close {
    void operator()(sqlite3* connection) const;
  };

  std::string name_;
  std::unique_ptr<sqlite3, Close> handle_;
};

/// Holds the write lock, and rolls back unless it is committed.
class Transaction {
 public:
  explicit Transaction(const Connection& connection);
  ~Transaction();
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;

  void commit();

 private:
  const Connection& connection_;
};

/// While it lives, the connection's queries all see one state of the database. Snapshots may nest.
class Snapshot {
 public:
  explicit Snapshot(const Connection& connection);
  ~Snapshot();
  Snapshot(const Snapshot&) = delete;
  Snapshot& operator=(const Snapshot&) = delete;

 private:
  const Connection& connection_;
};

}  // namespace tapewatch::sql
