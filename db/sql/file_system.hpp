#pragma once

#include <cstdint>
#include <string>

namespace tapewatch::sql {

/// Whether a file system of this type, as statfs() gives it, may be shared between machines. SQLite's
/// write-ahead log relies on shared memory, and so can corrupt a database there: https://sqlite.org/wal.html
bool is_network_type(std::uint32_t type);

/// The same for the file system that holds this file or folder.
bool is_on_network(const std::string& path);

}  // namespace tapewatch::sql
