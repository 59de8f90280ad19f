#include "samples/simulator/simulate.hpp"

#include <algorithm>
#include <iostream>
#include <limits>

#include <fmt/core.h>

#include "cli/commands.hpp"
#include "model/error.hpp"
#include "model/text.hpp"

namespace tapewatch {
namespace {

struct SimulateArguments {
  SimulationOptions options;
  std::string out;
  std::int64_t seed = options.seed;
  std::string date = format_date(options.first_date);
  std::int64_t latency_us = options.network.latency / std::chrono::microseconds(1);
  std::int64_t jitter_us = 0;
  std::string compression{name(options.network.compression)};
  bool no_abuse = false;
  bool replace = false;
};

SimulationOptions simulation_options(const SimulateArguments& arguments) {
  SimulationOptions options = arguments.options;
  options.seed = static_cast<std::uint32_t>(arguments.seed);
  try {
    options.first_date = parse_date(arguments.date);
  } catch (const Malformed& error) {
    throw UsageError(std::string("--date: ") + error.what());
  }
  options.plants_abuse = !arguments.no_abuse;
  options.network.latency = std::chrono::microseconds(arguments.latency_us);
  options.network.jitter = std::chrono::microseconds(arguments.jitter_us);
  options.network.compression = from_name<CaptureCompression>(arguments.compression).value();
  validate(options);
  return options;
}

/// Synthetic captures must never overwrite real ones, or mix with those of another simulation.
void clear_earlier_simulation(const SimulateArguments& arguments) {
  const SimulationFiles files(arguments.out);
  std::error_code unreadable;
  const bool is_simulation = exists(files.planted, unreadable);
  if (is_simulation && arguments.replace) {
    std::filesystem::remove_all(files.captures);
    return;
  }
  for (const std::filesystem::path& path : {files.planted, files.captures, files.affiliates}) {
    if (!exists(path, unreadable)) continue;
    throw Error(path.string() + (is_simulation
                                     ? " is from an earlier simulation: add --replace to delete that"
                                     : " exists, and is not from a whole simulation: use another --out"));
  }
}

ExitStatus run_simulate(const SimulateArguments& arguments) {
  if (arguments.out.empty()) throw UsageError("--out is empty");
  const SimulationOptions options = simulation_options(arguments);
  clear_earlier_simulation(arguments);
  const auto [files, dates, planted] = simulate(options, arguments.out);
  const auto abuses = static_cast<std::size_t>(
      std::ranges::count(planted, Intent::abuse, [](const PlantedCase& each) { return each.label.intent; }));
  std::cout << fmt::format(
      "Wrote {} from {}, with seed {}\n  captures    {}\n  affiliates  {}\n  planted     {}: {} and {}\n",
      counted(dates.size(), "synthetic trading day"), format_date(dates.front()), options.seed,
      printable(files.captures.string()), printable(files.affiliates.string()),
      printable(files.planted.string()), counted(abuses, "abuse"),
      counted(planted.size() - abuses, "innocent look-alike"));
  return ExitStatus::done;
}

void declare_simulated_market(Command& command, SimulationOptions& options) {
  using Limits = SimulationOptions;
  command.number("--days", options.days, 1, Limits::most_days, "Consecutive trading days");
  command.number("--members", options.members, Limits::least_members, Limits::most_members,
                 "Members that send orders by FIX");
  command.number("--makers", options.makers, Limits::least_makers, Limits::most_members,
                 "Market makers that quote by MEI");
  command.number("--underlyings", options.underlyings, Limits::least_underlyings, Limits::most_underlyings,
                 "Classes, of 24 series and 12 strategies each");
  command.number("--venues", options.venues, Limits::least_venues, Limits::most_venues, "Away venues");
  command.number("--actions", options.actions, 0, Limits::most_actions,
                 "Ordinary price moves, prints, orders and auctions a day");
  command.number("--episodes", options.episodes, 0, Limits::most_episodes,
                 "How often a day each episode not tied to the close is played");
  command.number("--spells", options.spells, 0, Limits::most_spells,
                 "Minutes a day in which a series moves, and honest and lax routers send ISOs");
  command.flag("--routes", options.with_routes, "Capture the routers' orders to other venues too");
}

void declare_simulated_network(Command& command, SimulateArguments& arguments) {
  NetworkOptions& network = arguments.options.network;
  command.number("--latency-us", arguments.latency_us, 0, SimulationOptions::most_delay_us,
                 "From the capture point to the exchange, each way");
  command.number("--jitter-us", arguments.jitter_us, 0, SimulationOptions::most_delay_us,
                 "The most by which a packet's times are late");
  command.number("--loss-ppm", network.loss_ppm, 0, 1'000'000, "Packets in a million that are not captured");
  command.flag("--b-streams", network.has_b_streams, "Capture each multicast feed's B stream too");
  command.choice("--compression", arguments.compression, {"zstd", "none"}, "Write .pcap.zst or .pcap");
}

}  // namespace

void declare_simulate(Command& command) {
  auto& arguments = command.arguments<SimulateArguments>();
  command.option("--out", "FOLDER", arguments.out, "Where to write, created if need be");
  command.require("--out");
  command.flag("--replace", arguments.replace, "Delete an earlier simulation's captures in that folder");
  command.number("--seed", arguments.seed, 0, std::numeric_limits<std::uint32_t>::max(),
                 "The same seed and options give the same packets");
  command.option("--date", "DATE", arguments.date, "The first trading day");
  declare_simulated_market(command, arguments.options);
  command.flag("--no-abuse", arguments.no_abuse, "Plant only the innocent look-alikes");
  declare_simulated_network(command, arguments);
  command.examples({"tapewatch simulate --out sim --seed 7 --days 5",
                    "tapewatch replay sim/captures --set affiliates=sim/affiliates.csv",
                    "tapewatch simulate --out noisy --jitter-us 1000 --loss-ppm 1000"});
  command.run([&arguments] { return run_simulate(arguments); });
}

}  // namespace tapewatch
