#pragma once

#include <map>
#include <string>

namespace tapewatch::settings {

/// Reads a CSV file of `member,group` as a map from each member, in capitals, to its group.
/// Throws UsageError naming the file and the line.
std::map<std::string, std::string> read_affiliates(const std::string& path);

}  // namespace tapewatch::settings
