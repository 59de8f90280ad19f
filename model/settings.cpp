#include "model/settings.hpp"

#include <algorithm>

#include "model/text.hpp"

namespace tapewatch {
namespace {

using namespace std::chrono_literals;

struct FirstDay {
  Date emerald;
  Date miax;
};

// Emerald's dates are assumed: its launch, then the first days on which the filings could operate. MIAX's are
// from its public alerts, or for the cLEP and the close from the approval order.
FirstDay first_day(RuleSwitch rule) {
  switch (rule) {
    case RuleSwitch::low_price_monitor:
      return {2019y / 3 / 1, 2019y / 8 / 19};
    case RuleSwitch::clep:
    case RuleSwitch::auctions_until_close:
      return {2019y / 3 / 6, 2019y / 2 / 15};
    case RuleSwitch::stock_option:
      return {2019y / 3 / 6, 2018y / 8 / 6};
    case RuleSwitch::stock_option_four_decimals:
      return {2022y / 10 / 15, 2022y / 5 / 9};
    case RuleSwitch::rank_by_protected_price:
      return {Date::max(), 2019y / 8 / 21};
    case RuleSwitch::eligibility_by_cnbbo:
      return {Date::max(), Date::max()};
    case RuleSwitch::cprime_outside_collar:
    case RuleSwitch::iso_prime:
    case RuleSwitch::caoao:
    case RuleSwitch::cprime_last_priority:
      break;
  }
  return {2022y / 8 / 12, 2021y / 1 / 11};
}

}  // namespace

Settings::Settings() {
  rules.extended_width_classes = {"AAPL", "AMZN", "BKNG", "CMG", "GOOG", "GOOGL", "ISRG", "NFLX"};
  rules.european_classes = {"DJX",   "MRUT", "MXEA", "MXEF", "NDX",  "NDXP", "NQX", "RUT", "RUTW",
                            "SPIKE", "SPX",  "SPXW", "VIX",  "VIXW", "XEO",  "XND", "XSP"};
  rules.late_close_classes = {
      "DBA", "DBB",  "DBC",  "DBO", "DIA",  "DJX",   "EEM",  "EFA",  "FXI", "GLD",  "IWM",  "IWN", "IWO",
      "IWV", "IYR",  "KBE",  "KRE", "LQD",  "MDY",   "MOO",  "MRUT", "NDX", "NDXP", "OEF",  "OEX", "QQQ",
      "RUT", "RUTW", "SLV",  "SLX", "SMH",  "SPIKE", "SPX",  "SPXW", "SPY", "SVIX", "SVXY", "TLT", "UNG",
      "UUP", "UVIX", "UVXY", "VIX", "VIXM", "VIXW",  "VIXY", "VXX",  "VXZ", "XEO",  "XHB",  "XLB", "XLC",
      "XLE", "XLF",  "XLI",  "XLK", "XLP",  "XLRE",  "XLU",  "XLV",  "XLY", "XME",  "XND",  "XRT", "XSP"};
}

bool Settings::in_force(RuleSwitch rule, Date trading_date) const {
  if (const auto set = rules.switches.find(rule); set != rules.switches.end()) return set->second;
  const FirstDay first = first_day(rule);
  return trading_date >= (venue == Venue::miax ? first.miax : first.emerald);
}

bool Settings::has_default(UnsourcedRule rule) const {
  static const RuleSettings defaults = Settings().rules;
  switch (rule) {
    case UnsourcedRule::clep_ms:
      return rules.clep_ms == defaults.clep_ms;
    case UnsourcedRule::extended_width_classes:
      return rules.extended_width_classes == defaults.extended_width_classes;
    case UnsourcedRule::european_classes:
      return rules.european_classes == defaults.european_classes;
    case UnsourcedRule::late_close_classes:
      break;
  }
  return rules.late_close_classes == defaults.late_close_classes;
}

bool Settings::is_under_self_help(Venue away, Timestamp time) const {
  return std::ranges::any_of(iso.self_help, [&](const SelfHelp& period) {
    return period.venue == away && period.from <= time && time <= period.to;
  });
}

const std::string& Settings::group_of(const std::string& member) const {
  auto listed = groups.find(member);
  if (listed == groups.end()) listed = groups.find(to_upper(member));
  return listed == groups.end() ? member : listed->second;
}

}  // namespace tapewatch
