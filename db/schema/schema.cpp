#include "db/schema/schema.hpp"

#include <array>

#include <fmt/core.h>

namespace tapewatch {

std::span<const Migration> migrations() {
  static constexpr std::array<Migration, 4> released{create_version_1, migrate_to_version_2,
                                                     migrate_to_version_3, migrate_to_version_4};
  return released;
}

void upgrade_schema(const sql::Connection& db, std::span<const Migration> steps) {
  const auto version = [&] { return db.one<std::size_t>("PRAGMA user_version"); };
  if (version() >= steps.size()) return;
  db.execute("PRAGMA page_size = 8192");
  sql::Transaction transaction(db);
  // Another process may have upgraded it while this one waited for the lock.
  if (version() >= steps.size()) return;
  drop_views(db);
  for (const Migration migrate : steps.subspan(version())) migrate(db);
  create_views(db);
  db.execute(
      fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", application_id, steps.size()));
  transaction.commit();
}

}  // namespace tapewatch
