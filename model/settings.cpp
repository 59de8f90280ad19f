#include "model/settings.hpp"

#include "model/text.hpp"

namespace tapewatch {
namespace {

using namespace std::chrono_literals;

struct FirstDay {
  Date emerald;
  Date miax;
};

// Emerald's dates are assumed: its launch, then the filing dates. MIAX's are from its public
// alerts, or for the cLEP and the close from the approval order.
FirstDay first_day(RuleSwitch rule) {
  switch (rule) {
    case RuleSwitch::low_price_monitor:
      return {2019y / 3 / 1, 2019y / 8 / 19};
    case RuleSwitch::clep:
    case RuleSwitch::auctions_until_close:
      return {2019y / 3 / 6, 2019y / 2 / 15};
    case RuleSwitch::stock_option:
      return {2019y / 3 / 6, 2018y / 8 / 6};
    case RuleSwitch::cprime_outside_collar:
    case RuleSwitch::iso_prime:
    case RuleSwitch::caoao:
    case RuleSwitch::cprime_last_priority:
      break;
  }
  return {2022y / 7 / 13, 2021y / 1 / 11};
}

}  // namespace

Settings::Settings() {
  rules.extended_width_classes = {"AAPL", "AMZN", "BKNG", "CMG", "GOOG", "GOOGL", "ISRG", "NFLX"};
  rules.european_classes = {"DJX",   "MRUT", "MXEA", "MXEF", "NDX",  "NDXP", "NQX", "RUT", "RUTW",
                            "SPIKE", "SPX",  "SPXW", "VIX",  "VIXW", "XEO",  "XND", "XSP"};
  rules.late_close_classes = {"DBA", "DBB",  "DBC", "DBO", "DIA",  "DJX",  "EEM", "EFA",   "GLD",  "IWM",
                              "IWN", "IWO",  "IYR", "KBE", "KRE",  "MDY",  "MOO", "MRUT",  "NDX",  "NDXP",
                              "OEF", "OEX",  "QQQ", "RUT", "RUTW", "SLV",  "SMH", "SPIKE", "SPX",  "SPXW",
                              "SPY", "SVXY", "TLT", "UNG", "UUP",  "UVXY", "VIX", "VIXM",  "VIXW", "VIXY",
                              "VXX", "VXZ",  "XEO", "XHB", "XLB",  "XLC",  "XLE", "XLF",   "XLI",  "XLK",
                              "XLP", "XLRE", "XLU", "XLV", "XLY",  "XME",  "XND", "XRT",   "XSP"};
}

bool Settings::in_force(RuleSwitch rule, Date trading_date) const {
  if (const auto set = rules.switches.find(rule); set != rules.switches.end()) return set->second;
  const FirstDay first = first_day(rule);
  return trading_date >= (venue == Venue::miax ? first.miax : first.emerald);
}

const std::string& Settings::group_of(const std::string& member) const {
  auto listed = groups.find(member);
  if (listed == groups.end()) listed = groups.find(to_upper(member));
  return listed == groups.end() ? member : listed->second;
}

}  // namespace tapewatch
