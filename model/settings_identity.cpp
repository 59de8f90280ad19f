#include "model/settings_identity.hpp"

#include <algorithm>

#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "model/settings.hpp"

namespace tapewatch {
namespace {

std::string late_close_member(const std::vector<std::string>& classes) {
  return fmt::format(R"("late_close_classes":["{}"])", absl::StrJoin(classes, R"(",")"));
}

}  // namespace

// A quote inside a JSON string is escaped, so these match only whole members.
std::string settings_identity(const std::string& json, Venue venue, Date trading_date) {
  Settings defaults;
  defaults.venue = venue;
  std::vector<std::string> first_late_classes = defaults.rules.late_close_classes;
  for (const char* added : {"FXI", "IWV", "LQD", "SLX", "SVIX", "UVIX"})
    std::erase(first_late_classes, added);

  std::vector<std::pair<std::string, std::string>> newer{
      {late_close_member(defaults.rules.late_close_classes), late_close_member(first_late_classes)},
      {R"(,"quote_widths":[],)", ","},
      {R"(,"race_ms":50,)", ","},
      {R"(,"crossed_prints":5,"crossed_pct":10})", "}"},
      {R"(,"resting_ms":5000})", "}"},
      {R"(,"skew_ms":2,)", ","},
      {R"(,"filter":"",)", ","},
      {R"(,"routed_fills":true,)", ","},
      {R"(,"complete_routes":false,"silence_ms":300000,)", ","},
      {R"(,"venues":{}})", "}"}};
  for (const RuleSwitch rule : {RuleSwitch::stock_option_four_decimals, RuleSwitch::rank_by_protected_price,
                                RuleSwitch::eligibility_by_cnbbo}) {
    newer.emplace_back(fmt::format(R"(,"{}":{})", name(rule), defaults.in_force(rule, trading_date)), "");
  }
  return absl::StrReplaceAll(json, newer);
}

// The sections are written in alphabetical order, so `rules` is the last.
std::string rules_identity(const std::string& json, Venue venue, Date trading_date) {
  const std::string all = settings_identity(json, venue, trading_date);
  return all.substr(std::min(all.rfind(R"("rules":{)"), all.size()));
}

}  // namespace tapewatch
