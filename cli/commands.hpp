#pragma once

#include <string_view>
#include <vector>

#include "cli/command.hpp"

namespace tapewatch {

struct CommandEntry {
  std::string_view name;
  std::string_view summary;
  void (*declare)(Command&);
};

/// In the order that the help lists them.
std::vector<CommandEntry> all_commands();

}  // namespace tapewatch
