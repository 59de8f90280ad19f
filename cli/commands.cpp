#include "cli/commands.hpp"

namespace tapewatch {

std::vector<CommandEntry> all_commands() {
  return {
      {"replay", "Replay captures through the rulebook and the detectors, and store the results",
       declare_replay},
      {"index", "Read captures once into a tape, which replays on every core and opens at any instant",
       declare_index},
      {"decode", "Print the events in captures as JSON Lines or CSV", declare_decode},
      {"inspect", "Say what is in captures: feeds, channels, time span, counts and gaps", declare_inspect},
      {"alerts", "List alerts, the highest score first", declare_alerts},
      {"show", "Show one alert with its evidence and reviews", declare_show},
      {"review", "Set an alert's status, with a comment", declare_review},
      {"timeline", "Tell what happened to an order, auction or instrument, and under which rule",
       declare_timeline},
      {"book", "Show every venue's quote and the home book at one instant", declare_book},
      {"compare", "List what differs between two labels' runs of a day", declare_compare},
      {"report", "Write an alert, an auction or a day as one printable HTML file", declare_report},
      {"serve", "Open the results in a web browser, on this machine only", declare_serve},
      {"merge", "Join shard or day databases", declare_merge},
      {"batch", "Replay many days or shards, here or on Slurm, and merge them", declare_batch},
      {"simulate", "Write seeded synthetic days as captures, with abuses planted", declare_simulate},
  };
}

}  // namespace tapewatch
