#pragma once

#include <string>
#include <string_view>
#include <vector>

// Other programs, started without a shell. One that cannot be started is an Error.

namespace tapewatch::batch {

/// A program, found on PATH, and its arguments.
using CommandLine = std::vector<std::string>;

struct LoggedCommand {
  CommandLine command;
  /// Takes its standard output and error, and a note if a signal ends it.
  std::string log;
};

/// Runs them in order, `at_once` at a time, until all have ended, however they end.
void run_all(const std::vector<LoggedCommand>& commands, std::size_t at_once);

/// Its standard output. It does not see environment variables whose names start with `hidden`, if that is
/// given. Throws Error if it fails.
std::string output_of(const CommandLine& command, std::string_view hidden = {});

/// As text that any POSIX shell reads back as exactly these words.
std::string shell_words(const CommandLine& words);

}  // namespace tapewatch::batch
