#include "replay/batch/process.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>
#include <map>
#include <system_error>

#include <absl/strings/ascii.h>
#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "model/error.hpp"

namespace tapewatch::batch {
namespace {

/// Closes a descriptor at the end of the scope.
struct OwnedDescriptor {
  int number;
  ~OwnedDescriptor() { close(number); }
};

[[noreturn]] void throw_process_error(const std::string& what, int error_number) {
  throw Error(what + ": " + std::generic_category().message(error_number));
}

pid_t spawn(CommandLine command, int output, int errors, std::string_view hidden = {}) {
  // If whoever started this program ignored the signal, children would leave no status to wait for.
  std::signal(SIGCHLD, SIG_DFL);
  std::vector<char*> arguments(command.size() + 1);
  std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
  std::vector<char*> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) {
    if (hidden.empty() || !std::string_view(*variable).starts_with(hidden)) variables.push_back(*variable);
  }
  variables.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
  pid_t child = 0;
  const int failure =
      posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), variables.data());
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw_process_error("cannot run " + command[0], failure);
  return child;
}

pid_t spawn_logged(const LoggedCommand& logged) {
  const OwnedDescriptor log{open(logged.log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666)};
  if (log.number < 0) throw_process_error(logged.log + ": cannot be written", errno);
  return spawn(logged.command, log.number, log.number);
}

/// Waits for that child, or with -1 for any. Returns it and its status.
std::pair<pid_t, int> wait_for(pid_t child) {
  for (int status = 0;;) {
    if (const pid_t ended = waitpid(child, &status, 0); ended > 0) return {ended, status};
    if (errno != EINTR) throw_process_error("cannot wait for a child process", errno);
  }
}

std::string shell_word(const std::string& word) {
  // Outside an option, an equals sign might make the word an assignment.
  const std::string_view marks = word.starts_with('-') ? "-_./:=" : "-_./:";
  const auto is_plain = [&](char c) {
    return absl::ascii_isalnum(static_cast<unsigned char>(c)) || marks.find(c) != std::string_view::npos;
  };
  if (!word.empty() && std::ranges::all_of(word, is_plain)) return word;
  // sbatch refuses a script in which a carriage return comes just before a newline.
  return "'" + absl::StrReplaceAll(word, {{"'", R"('\'')"}, {"\r", "\r''"}}) + "'";
}

}  // namespace

void run_all(const std::vector<LoggedCommand>& commands, std::size_t at_once) {
  std::map<pid_t, const LoggedCommand*> running;
  for (auto next = commands.begin(); next != commands.end() || !running.empty();) {
    if (next != commands.end() && running.size() < at_once) {
      running[spawn_logged(*next)] = &*next;
      ++next;
      continue;
    }
    const auto [child, status] = wait_for(-1);
    const auto ended = running.extract(child);
    if (ended && WIFSIGNALED(status))
      std::ofstream(ended.mapped()->log, std::ios::app)
          << "\ntapewatch: ended by signal " << WTERMSIG(status) << '\n';
  }
}

std::string output_of(const CommandLine& command, std::string_view hidden) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw_process_error("cannot run " + command[0], errno);
  const OwnedDescriptor reading{ends[0]};
  const pid_t child = spawn(command, OwnedDescriptor{ends[1]}.number, STDERR_FILENO, hidden);

  std::string output;
  std::array<char, 4096> piece{};
  for (ssize_t count = 0; (count = read(reading.number, piece.data(), piece.size())) != 0;) {
    if (count < 0 && errno != EINTR) throw_process_error("cannot read from " + command[0], errno);
    if (count > 0) output.append(piece.data(), static_cast<std::size_t>(count));
  }
  if (wait_for(child).second != 0) throw Error(command[0] + " failed");
  return output;
}

std::string shell_words(const CommandLine& words) {
  return absl::StrJoin(words, " ",
                       [](std::string* out, const std::string& word) { *out += shell_word(word); });
}

}  // namespace tapewatch::batch
