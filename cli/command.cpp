#include "cli/command.hpp"

#include <CLI/CLI.hpp>

namespace tapewatch {

void Command::option(const std::string& name, const std::string& value, std::string& target,
                     const std::string& help) {
  app_.add_option(name, target, help)->type_name(value)->default_str(target);
}

void Command::option(const std::string& name, const std::string& value, std::optional<std::string>& target,
                     const std::string& help) {
  const auto store = [&target](const std::string& text) { target = text; };
  app_.add_option_function<std::string>(name, store, help)->type_name(value);
}

void Command::option(const std::string& name, const std::string& value, std::vector<std::string>& target,
                     const std::string& help) {
  CLI::Option* option = app_.add_option(name, target, help)->type_name(value);
  // A repeated flag takes one value each time, so that inputs may follow it.
  if (name.starts_with('-')) option->allow_extra_args(false);
}

void Command::number(const std::string& name, std::int64_t& target, std::int64_t least, std::int64_t most,
                     const std::string& help) {
  CLI::Option* option = app_.add_option(name, target, help)->type_name("N");
  option->check(CLI::Range(least, most).description(""));
  if (target >= least && target <= most) option->capture_default_str();
}

void Command::choice(const std::string& name, std::string& target, const std::vector<std::string>& choices,
                     const std::string& help) {
  app_.add_option(name, target, help)
      ->type_name(CLI::detail::join(choices, "|"))
      ->check(CLI::IsMember(choices).description(""))
      ->default_str(target);
}

void Command::flag(const std::string& name, bool& target, const std::string& help) {
  app_.add_flag(name, target, help);
}

void Command::require(const std::string& name) { app_.get_option(name)->required(); }

void Command::examples(const std::vector<std::string>& lines) {
  app_.footer("Examples:\n  " + CLI::detail::join(lines, "\n  "));
}

void Command::run(Action action) {
  app_.callback([&chosen = chosen_, action = std::move(action), storage = storage_] { chosen = action; });
}

}  // namespace tapewatch
