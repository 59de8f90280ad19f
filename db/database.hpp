#pragma once

#include <string>

#include "db/sql/connection.hpp"

namespace tapewatch {

inline constexpr std::string_view default_database_path = "tapewatch.db";

/// A tapewatch database at the current schema, for one thread at a time.
using Database = sql::Connection;

// Each of these refuses, without touching it, a file that is not a tapewatch database or that comes
// from a newer version. An older one is upgraded or, if it is read-only, read through an upgraded copy.

/// Never creates one.
Database open_database(const std::string& path);

Database open_or_create_database(const std::string& path);

/// Throws unless results could be stored in what is at the path now. Creates nothing.
void check_database_is_writable(const std::string& path);

}  // namespace tapewatch
