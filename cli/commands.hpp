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

/// Declares the program and all its commands. Parsing a command line then sets `chosen`.
void declare_program(CLI::App& app, Command::Action& chosen);

}  // namespace tapewatch
