#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

// The small files in which a batch keeps its state. Many machines write them over a shared file
// system, so they are plain files that appear whole, and not a database.

namespace tapewatch::batch {

using Fields = std::vector<std::string>;

/// One line for each list, with tabs between its fields and C escapes inside them.
void write_state(const std::filesystem::path& file, const std::vector<Fields>& lines);

/// Nothing if the file is absent. Throws Error if a line has fewer than `least_fields`.
std::vector<Fields> read_state(const std::filesystem::path& file, std::size_t least_fields);

/// Replaces the file in one step.
void write_whole_file(const std::filesystem::path& file, std::string_view content);

/// Tells this list from any other.
std::string fingerprint_of(const Fields& fields);

}  // namespace tapewatch::batch
