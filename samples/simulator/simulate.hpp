#pragma once

#include <filesystem>
#include <vector>

#include "samples/simulator/options.hpp"
#include "samples/simulator/planted.hpp"

namespace tapewatch {

/// What a simulation writes into its folder.
struct SimulationFiles {
  explicit SimulationFiles(const std::filesystem::path& folder)
      : captures(folder / "captures"),
        planted(folder / "planted.csv"),
        affiliates(folder / "affiliates.csv") {}

  /// Holds a folder for each date, and nothing that is not an input for a replay.
  std::filesystem::path captures;
  std::filesystem::path planted;
  std::filesystem::path affiliates;
};

struct Simulation {
  SimulationFiles files;
  std::vector<Date> dates;
  /// In order of time.
  std::vector<PlantedCase> planted;
};

/// Throws UsageError for an option out of its range, or a first date that cannot be simulated.
void validate(const SimulationOptions& options);

/// Writes synthetic trading days as captures, over any files of the same names. The same options give
/// the same packets on any platform. Throws as validate() does, or Error if a file cannot be written.
Simulation simulate(const SimulationOptions& options, const std::filesystem::path& folder);

}  // namespace tapewatch
