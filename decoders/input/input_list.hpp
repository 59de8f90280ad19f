#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace tapewatch {

struct ListedInput {
  std::string path;
  std::uint64_t size = 0;
  /// Found in a folder rather than named, so it may be something else altogether.
  bool found_in_folder = false;
};

/// The files that the arguments name, with folders searched to any depth for files that are not
/// hidden. Each file comes once, and the order does not depend on that of the arguments.
/// Throws Error for a path that is missing or cannot be searched.
std::vector<ListedInput> list_inputs(const std::vector<std::string>& arguments);

}  // namespace tapewatch
