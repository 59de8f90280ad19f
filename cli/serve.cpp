#include <csignal>
#include <iostream>

#include "cli/commands.hpp"
#include "cli/result_options.hpp"
#include "db/reviews.hpp"
#include "viewer/web/server.hpp"

namespace tapewatch {
namespace {

struct ServeArguments {
  DatabaseOption db;
  std::int64_t port = 0;
  std::optional<std::string> reviewer;
};

ExitStatus serve_until_stopped(const ServeArguments& arguments) {
  // A wrong path is refused now, not at the first request.
  arguments.db.open();

  // Blocked before the server starts its threads, so that only sigwait() receives them.
  sigset_t stop_signals;
  sigemptyset(&stop_signals);
  sigaddset(&stop_signals, SIGINT);
  sigaddset(&stop_signals, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &stop_signals, nullptr);

  const viewer::Server server({arguments.db.path, arguments.reviewer.value_or(default_reviewer())},
                              static_cast<int>(arguments.port));
  std::cout << server.url() << std::endl;
  tell_user("Serving " + arguments.db.path + " at that address. Ctrl-C stops.");

  int received = 0;
  sigwait(&stop_signals, &received);
  // A second Ctrl-C does not wait for the requests in progress.
  pthread_sigmask(SIG_UNBLOCK, &stop_signals, nullptr);
  return ExitStatus::done;
}

}  // namespace

void declare_serve(Command& command) {
  auto& arguments = command.arguments<ServeArguments>();
  arguments.db.declare(command);
  command.number("--port", arguments.port, 0, 65'535, "The port on 127.0.0.1; 0 picks a free one");
  command.option("--reviewer", "NAME", arguments.reviewer, "Who is reviewing (default: your account's name)");
  command.examples({"tapewatch serve", "tapewatch serve --db march.db --port 8750"});
  command.run([&arguments] { return serve_until_stopped(arguments); });
}

}  // namespace tapewatch
