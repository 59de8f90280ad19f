#pragma once

#include <string>
#include <vector>

namespace tapewatch {

/// An argument as its command declares it.
struct ManualArgument {
  /// "--db", or a word in capitals for a positional argument.
  std::string name;
  /// "FILE" or "table|csv". Empty for a flag.
  std::string value;
  std::string help;
  std::string default_value;
  bool required = false;
  bool repeats = false;

  bool is_option() const { return name.starts_with('-'); }
};

struct ManualCommand {
  std::string name;
  std::string summary;
  std::vector<ManualArgument> arguments;
  std::vector<std::string> examples;
};

struct Manual {
  std::string summary;
  std::string exit_status;
  std::vector<ManualCommand> commands;
};

std::string man_page(const Manual& manual);
std::string bash_completion(const Manual& manual);

}  // namespace tapewatch
