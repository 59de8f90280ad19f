#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "model/version.hpp"
#include "packaging/manual.hpp"

namespace tapewatch {
namespace {

/// Text that roff prints as it is.
std::string roff(const std::string& text) {
  return "\\&" + absl::StrReplaceAll(text, {{"\\", "\\e"}, {"-", "\\-"}, {"'", "\\(aq"}, {"\n", "\n\\&"}});
}

std::string man_term(const ManualArgument& argument) {
  if (!argument.is_option())
    return fmt::format("\\fI{}\\fR{}", roff(argument.name), argument.repeats ? "..." : "");
  return fmt::format("\\fB{}\\fR", roff(argument.name)) +
         (argument.value.empty() ? "" : fmt::format(" \\fI{}\\fR", roff(argument.value)));
}

std::string man_section(const ManualCommand& command) {
  std::string usage;
  std::string terms;
  for (const ManualArgument& argument : command.arguments) {
    if (argument.required) usage += " " + man_term(argument);
    if (!argument.required && !argument.is_option()) usage += " [" + man_term(argument) + "]";
    terms +=
        fmt::format(".TP\n{}\n{}{}.\n", man_term(argument), roff(argument.help),
                    argument.default_value.empty() ? "" : " (default: " + roff(argument.default_value) + ")");
  }
  std::string examples;
  for (const std::string& example : command.examples) examples += roff(example) + '\n';
  return fmt::format(".SS {0}\n\\fBtapewatch {0}\\fR [\\fIOPTION\\fR...]{1}\n.PP\n{2}.\n{3}{4}", command.name,
                     usage, roff(command.summary), terms,
                     examples.empty() ? "" : ".PP\n.EX\n" + examples + ".EE\n");
}

}  // namespace

std::string man_page(const Manual& manual) {
  std::string commands;
  for (const ManualCommand& command : manual.commands) commands += man_section(command);
  return fmt::format(R"(.TH TAPEWATCH 1 "" "tapewatch {}" "User Commands"
.SH NAME
tapewatch \- {}
.SH SYNOPSIS
\fBtapewatch\fR \fICOMMAND\fR [\fIARGUMENT\fR...]
.br
\fBtapewatch\fR [\fICOMMAND\fR] \fB\-\-help\fR
.br
\fBtapewatch \-\-version\fR
.SH DESCRIPTION
Results go to standard output; progress and warnings go to standard error.
{}
.SH COMMANDS
{}.SH FILES
Under the prefix that the program is installed in:
.TP
.I share/tapewatch/samples/day
A small synthetic day to replay.
.TP
.I share/doc/tapewatch
The full manual: inputs, settings, rules, detectors and SQL views.
)",
                     version(), roff(manual.summary), roff(manual.exit_status), commands);
}

}  // namespace tapewatch
