#pragma once

namespace tapewatch {

/// The whole command line: parses it, runs the command, reports any error, and returns the exit status.
int run_program(int argc, const char* const* argv);

}  // namespace tapewatch
