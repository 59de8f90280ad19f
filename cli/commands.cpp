#include "cli/commands.hpp"

namespace tapewatch {

// Each is defined in the file that has the command's name.
void declare_replay(Command& command);
void declare_decode(Command& command);

std::vector<CommandEntry> all_commands() {
  return {
      {"replay", "Replay captures through the rulebook and the detectors, and store the results",
       declare_replay},
      {"decode", "Print the events in captures as JSON Lines or CSV", declare_decode},
  };
}

}  // namespace tapewatch
