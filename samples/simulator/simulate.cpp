#include "samples/simulator/simulate.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include <fmt/core.h>

#include "model/calendar.hpp"
#include "model/error.hpp"
#include "samples/simulator/script/script.hpp"

namespace tapewatch {
namespace {

using namespace std::chrono_literals;

void require_range(std::string_view what, std::int64_t value, std::int64_t least, std::int64_t most) {
  if (value >= least && value <= most) return;
  throw UsageError(fmt::format("{} must be from {} to {}, and is {}", what, least, most, value));
}

void make_output_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw Error(folder.string() + ": cannot create the folder: " + error.message());
}

void write_text_file(const std::filesystem::path& path, std::string_view text) {
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  if (!file) throw Error(path.string() + ": cannot write: " + std::strerror(errno));
}

void simulate_next_day(const SimulationOptions& options, const sim::MemberRoles& roles,
                       Simulation& simulation) {
  const int day_number = static_cast<int>(simulation.dates.size());
  const Date date = simulation.dates.emplace_back(add_trading_days(options.first_date, day_number));
  const std::filesystem::path folder = simulation.files.captures / format_date(date);
  make_output_folder(folder);

  // The network draws from a stream of its own, so that its faults leave the market as it was.
  const auto stream = static_cast<std::uint32_t>(2 * date.time_since_epoch().count());
  sim::Random random(options.seed, stream);
  sim::Agenda agenda(from_eastern(date, 9h + 25min));
  sim::Tap tap(agenda, options.network, {options.seed, stream + 1}, folder);

  std::vector<sim::Pit> pits = make_pits(options, roles, date, random);
  const std::vector<sim::MarriedPut> married_puts = sim::make_married_puts(options, date);
  const sim::Listings listings = listings_of(pits, married_puts);
  sim::Network network(tap, date, listings, roles.members, roles.makers);
  sim::HomeVenue venue(agenda, network, date, listings);
  sim::Members members(network, venue);
  sim::Quoters quoters(agenda, random, network, venue, members);
  sim::Stage stage{options, roles,   date,    day_number,        agenda, random, pits,
                   venue,   members, quoters, simulation.planted};

  network.run_until(pits.back().close + 1min);
  stage_closing_crosses(stage);
  stage_closing_patterns(stage);
  stage_closing_marks(stage);
  stage_moving_markets(stage);
  stage_trade_throughs(stage);
  stage_price_protections(stage);
  stage_ordinary_flow(stage);
  sim::Random stock_random(options.seed, ~stream);
  stage_stock_options(stage, married_puts, stock_random);
  agenda.run();
  tap.close();
}

}  // namespace

void validate(const SimulationOptions& options) {
  using Limits = SimulationOptions;
  require_range("days", options.days, 1, Limits::most_days);
  require_range("members", options.members, Limits::least_members, Limits::most_members);
  require_range("makers", options.makers, Limits::least_makers, Limits::most_members);
  require_range("underlyings", options.underlyings, Limits::least_underlyings, Limits::most_underlyings);
  require_range("venues", options.venues, Limits::least_venues, Limits::most_venues);
  require_range("actions", options.actions, 0, Limits::most_actions);
  require_range("spells", options.spells, 0, Limits::most_spells);
  require_range("episodes", options.episodes, 0, Limits::most_episodes);
  require_range("the latency in microseconds", options.network.latency / 1us, 0, Limits::most_delay_us);
  require_range("the jitter in microseconds", options.network.jitter / 1us, 0, Limits::most_delay_us);
  require_range("the loss per million", options.network.loss_ppm, 0, 1'000'000);

  // The script needs the cLEP and closing auctions, and a symbol has two digits for its year.
  constexpr Date earliest = 2019y / 3 / 6;
  constexpr Date latest = 2097y / 12 / 31;
  const std::string date = format_date(options.first_date);
  if (options.first_date < earliest || options.first_date > latest) {
    throw UsageError(
        fmt::format("{} is not from {} to {}", date, format_date(earliest), format_date(latest)));
  }
  if (!is_trading_day(options.first_date)) {
    throw UsageError(fmt::format("{} is not a trading day; the next is {}", date,
                                 format_date(add_trading_days(options.first_date, 1))));
  }
}

Simulation simulate(const SimulationOptions& options, const std::filesystem::path& folder) {
  validate(options);
  const sim::MemberRoles roles(options, {options.seed, 0});
  Simulation simulation{SimulationFiles(folder)};
  while (std::ssize(simulation.dates) < options.days) simulate_next_day(options, roles, simulation);
  std::ranges::stable_sort(simulation.planted, {}, &PlantedCase::time);
  write_text_file(simulation.files.affiliates, roles.affiliates_csv());
  write_text_file(simulation.files.planted, planted_csv(simulation.planted));
  return simulation;
}

}  // namespace tapewatch
