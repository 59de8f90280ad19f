#include "cli/commands.hpp"

namespace tapewatch {

// Each is defined in the file that has the command's name.

std::vector<CommandEntry> all_commands() { return {}; }

}  // namespace tapewatch
