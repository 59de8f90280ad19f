#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}  // namespace CLI

namespace tapewatch {

enum class ExitStatus : int { done = 0, failed = 1, bad_usage = 2, damaged_input = 3 };

/// Declares one command's arguments. It keeps CLI11, which is slow to compile, out of the commands.
/// A name is "--flag", or a word in capitals for a positional argument.
class Command {
 public:
  using Action = std::function<ExitStatus()>;

  Command(CLI::App& app, Action& chosen) : app_(app), chosen_(chosen) {}

  /// Storage for the command's arguments, which lives as long as the command line.
  template <typename Arguments>
  Arguments& arguments() {
    auto storage = std::make_shared<Arguments>();
    storage_ = storage;
    return *storage;
  }

  /// `value` names the argument in the help: "FILE". A target that is not empty shows as the default.
  void option(const std::string& name, const std::string& value, std::string& target,
              const std::string& help);
  void option(const std::string& name, const std::string& value, std::optional<std::string>& target,
              const std::string& help);
  /// May be repeated.
  void option(const std::string& name, const std::string& value, std::vector<std::string>& target,
              const std::string& help);
  void number(const std::string& name, std::int64_t& target, std::int64_t least, std::int64_t most,
              const std::string& help);
  void choice(const std::string& name, std::string& target, const std::vector<std::string>& choices,
              const std::string& help);
  void flag(const std::string& name, bool& target, const std::string& help);
  /// Makes an argument already declared compulsory.
  void require(const std::string& name);

  /// Shown at the end of the help.
  void examples(const std::vector<std::string>& lines);

  /// Call last.
  void run(Action action);

 private:
  CLI::App& app_;
  Action& chosen_;
  std::shared_ptr<void> storage_;
};

}  // namespace tapewatch
