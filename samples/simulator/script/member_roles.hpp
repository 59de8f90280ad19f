#pragma once

#include <array>
#include <string>
#include <vector>

#include "samples/simulator/options.hpp"
#include "samples/simulator/random.hpp"

namespace tapewatch::sim {

struct Affiliates {
  std::string first;
  std::string second;
};

/// Who plays which part. It holds for every day of a simulation.
///
/// The day-level detectors count a member's auctions, so a member with a part of its own trades in
/// no auction but those that the part gives it.
struct MemberRoles {
  MemberRoles(const SimulationOptions& options, Random random);

  /// The file for the `affiliates` setting.
  std::string affiliates_csv() const;

  std::vector<std::string> members;
  std::vector<std::string> makers;
  /// The members with no part of their own.
  std::vector<std::string> ordinary;

  std::string habitual_crosser;
  /// They take turns, so none crosses on more than two days in five.
  std::array<Affiliates, 3> occasional_crossers;
  Affiliates bunchers;
  std::string tipster;
  std::string tipped;

  std::string busy_closer;
  std::string light_closer;
  std::string makers_regular;
  std::string acquaintance;
  std::string acquaintances_responder;
  /// It starts PRIME auctions all day and up to the bell.
  std::string wholesaler;
};

}  // namespace tapewatch::sim
