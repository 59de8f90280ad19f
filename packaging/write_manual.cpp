// Writes the man page and the bash completion from the commands' own declarations.

#include <fstream>
#include <iostream>

#include <CLI/CLI.hpp>

#include "cli/commands.hpp"
#include "packaging/manual.hpp"

namespace tapewatch {
namespace {

ManualCommand describe_command(const CLI::App& app) {
  ManualCommand command{app.get_name(), app.get_description()};
  for (const CLI::Option* option : app.get_options()) {
    if (option == app.get_help_ptr()) continue;
    command.arguments.push_back(
        {.name = option->get_name(),
         .value = option->get_items_expected_max() == 0 ? "" : option->get_type_name(),
         .help = option->get_description(),
         .default_value = option->get_default_str(),
         .required = option->get_required(),
         .repeats = option->get_expected_max() > 1});
  }
  for (std::string& line : CLI::detail::split(app.get_footer(), '\n')) {
    if (line.starts_with(' ')) command.examples.push_back(CLI::detail::trim(line));
  }
  return command;
}

Manual describe_program() {
  CLI::App app;
  Command::Action unused;
  declare_program(app, unused);
  Manual manual{app.get_description(), app.get_footer()};
  for (const CLI::App* command : std::as_const(app).get_subcommands({}))
    manual.commands.push_back(describe_command(*command));
  return manual;
}

}  // namespace
}  // namespace tapewatch

int main(int argc, char** argv) {
  const tapewatch::Manual manual = tapewatch::describe_program();
  if (argc == 3 && (std::ofstream(argv[1]) << man_page(manual) << std::flush) &&
      (std::ofstream(argv[2]) << bash_completion(manual) << std::flush)) {
    return 0;
  }
  std::cerr << "usage: write_manual MAN_PAGE COMPLETION, both of which must be writable\n";
  return 1;
}
