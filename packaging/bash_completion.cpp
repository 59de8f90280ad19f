#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "decoders/settings/settings_file.hpp"
#include "packaging/manual.hpp"

namespace tapewatch {
namespace {

/// The statement that offers an option's values. Where it offers no words, bash offers file names.
std::string offer_values(const std::string& value) {
  if (value == "FILE" || value == "FOLDER" || value == "PATH") return "return";
  if (value == "KEY=VALUE")
    return fmt::format("words='{}='; compopt -o nospace 2>/dev/null", absl::StrJoin(setting_keys(), "= "));
  if (value.find('|') == std::string::npos) return "words=";
  return fmt::format("words='{}'", absl::StrReplaceAll(value, {{"|", " "}}));
}

std::string completion_cases(const ManualCommand& command) {
  std::string cases;
  std::string options = "--help";
  for (const ManualArgument& argument : command.arguments) {
    if (!argument.is_option()) continue;
    options += " " + argument.name;
    if (!argument.value.empty())
      cases +=
          fmt::format("    '{} {} '*) {} ;;\n", command.name, argument.name, offer_values(argument.value));
  }
  return cases +
         fmt::format("    '{} '*' -'*) [[ $2 == -* ]] || return; words='{}' ;;\n", command.name, options);
}

}  // namespace

std::string bash_completion(const Manual& manual) {
  std::string commands;
  std::string cases;
  for (const ManualCommand& command : manual.commands) {
    commands += command.name + " ";
    cases += completion_cases(command);
  }
  return fmt::format(R"sh(# shellcheck shell=bash
# Bash completion for tapewatch, generated from its commands' declarations.

_tapewatch() {{
  local words command=${{COMP_WORDS[1]}}
  ((COMP_CWORD > 1)) || command=
  case "$command $3 $2" in
    ' '*) words='{}--help --version' ;;
{}    *) return ;;
  esac
  compopt +o default 2>/dev/null
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _tapewatch tapewatch
)sh",
                     commands, cases);
}

}  // namespace tapewatch
