#include "samples/simulator/script/member_roles.hpp"

#include <fmt/core.h>

namespace tapewatch::sim {
namespace {

std::vector<std::string> numbered_mpids(std::string_view prefix, std::int64_t count) {
  std::vector<std::string> mpids;
  for (std::int64_t number = 1; number <= count; ++number) {
    mpids.push_back(fmt::format("{}{:02}", prefix, number));
  }
  return mpids;
}

}  // namespace

MemberRoles::MemberRoles(const SimulationOptions& options, Random random)
    : members(numbered_mpids("BD", options.members)),
      makers(numbered_mpids("MM", options.makers)),
      ordinary(random.shuffled(members)) {
  const auto deal = [&] {
    std::string member = std::move(ordinary.back());
    ordinary.pop_back();
    return member;
  };
  for (std::string* part :
       {&habitual_crosser, &bunchers.first, &bunchers.second, &tipster, &tipped, &busy_closer, &light_closer,
        &makers_regular, &acquaintance, &acquaintances_responder, &wholesaler}) {
    *part = deal();
  }
  for (Affiliates& group : occasional_crossers) group = {deal(), deal()};
}

std::string MemberRoles::affiliates_csv() const {
  std::string text = "member,group\n";
  int number = 0;
  const auto add = [&](const Affiliates& group) {
    text += fmt::format("{0},GROUP{2}\n{1},GROUP{2}\n", group.first, group.second, ++number);
  };
  for (const Affiliates& group : occasional_crossers) add(group);
  add(bunchers);
  return text;
}

}  // namespace tapewatch::sim
