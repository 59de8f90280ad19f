#pragma once

#include <span>

#include "db/sql/connection.hpp"

namespace tapewatch {

/// "TAPW", in the file's header.
inline constexpr std::int32_t application_id = 0x54415057;

/// Takes the tables from one schema version to the next. A released migration never changes.
using Migration = void (*)(const sql::Connection&);

/// Migration N leads to version N + 1, so their number is the current version.
std::span<const Migration> migrations();

/// Applies the migrations that the database lacks, all or none. An empty file lacks them all.
/// Views hold no data and are no part of a migration: each upgrade makes them anew.
void upgrade_schema(const sql::Connection& db, std::span<const Migration> steps = migrations());

void create_version_1(const sql::Connection& db);
void migrate_to_version_2(const sql::Connection& db);
void migrate_to_version_3(const sql::Connection& db);
void migrate_to_version_4(const sql::Connection& db);
void create_views(const sql::Connection& db);
void drop_views(const sql::Connection& db);

}  // namespace tapewatch
