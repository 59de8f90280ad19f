#pragma once

#include <string_view>
#include <vector>

#include "cli/command.hpp"

namespace tapewatch {

// Each is defined in the file that has the command's name.
void declare_alerts(Command& command);
void declare_batch(Command& command);
void declare_book(Command& command);
void declare_compare(Command& command);
void declare_decode(Command& command);
void declare_index(Command& command);
void declare_inspect(Command& command);
void declare_merge(Command& command);
void declare_replay(Command& command);
void declare_report(Command& command);
void declare_review(Command& command);
void declare_serve(Command& command);
void declare_show(Command& command);
void declare_simulate(Command& command);
void declare_timeline(Command& command);

struct CommandEntry {
  std::string_view name;
  std::string_view summary;
  void (*declare)(Command&);
};

/// In the order that the help lists them.
std::vector<CommandEntry> all_commands();

/// Declares the program and all its commands. Parsing a command line then sets `chosen`.
void declare_program(CLI::App& app, Command::Action& chosen);

}  // namespace tapewatch
