#include "cli/program.hpp"

#include <csignal>
#include <iostream>
#include <system_error>

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"
#include "model/error.hpp"
#include "model/text.hpp"
#include "model/version.hpp"

namespace tapewatch {
namespace {

ExitStatus complain(std::string_view message, ExitStatus status) {
  std::cout.flush();
  std::cerr << "tapewatch: " << printable(message) << '\n';
  return status;
}

ExitStatus parse_and_run(int argc, const char* const* argv) {
  CLI::App app;
  Command::Action chosen;
  declare_program(app, chosen);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    app.exit(help_or_version);
    return ExitStatus::done;
  } catch (const CLI::ParseError& error) {
    throw UsageError(std::string(error.what()) + " (see --help)");
  }
  if (chosen) return chosen();
  std::cerr << app.help();
  return ExitStatus::bad_usage;
}

ExitStatus run_and_report(int argc, const char* const* argv) {
  try {
    const ExitStatus status = parse_and_run(argc, argv);
    if (!std::cout.flush()) throw Error("cannot write to standard output");
    return status;
  } catch (const UsageError& error) {
    return complain(error.what(), ExitStatus::bad_usage);
  } catch (const std::bad_alloc&) {
    return complain("out of memory", ExitStatus::failed);
  } catch (const std::system_error& error) {
    // That is all that the system says when it has no room for a thread's stack.
    const bool lacks_thread = error.code() == std::errc::resource_unavailable_try_again;
    return complain(lacks_thread ? "out of memory, or of threads" : error.what(), ExitStatus::failed);
  } catch (const std::exception& error) {
    return complain(error.what(), ExitStatus::failed);
  }
}

}  // namespace

void declare_program(CLI::App& app, Command::Action& chosen) {
  app.name("tapewatch");
  app.description("Historical replay and surveillance for US options.");
  app.set_version_flag("--version", "tapewatch " + version_title());
  app.require_subcommand(0, 1);
  app.footer(
      "Exit status: 0 done; 1 failed, and nothing stored; 2 bad usage or settings;\n"
      "3 done and stored, but an input was damaged.");

  for (const CommandEntry& entry : all_commands()) {
    Command command(*app.add_subcommand(std::string(entry.name), std::string(entry.summary)), chosen);
    entry.declare(command);
  }
}

int run_program(int argc, const char* const* argv) {
  // A limit on file size then fails a write, as a full disk does, and is reported.
  std::signal(SIGXFSZ, SIG_IGN);
  return static_cast<int>(run_and_report(argc, argv));
}

}  // namespace tapewatch
