#include <algorithm>
#include <iterator>

#include "db/database.hpp"
#include "decoders/settings/settings_file.hpp"
#include "replay/replay.hpp"
#include "samples/simulator/simulate.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

// From the simulator's captures to stored alerts. scripts/accuracy does the same at scale.

namespace tapewatch::test {
namespace {

using namespace std::chrono_literals;

/// Each is "date detector venue member order".
using Accusations = std::vector<std::string>;

/// Comparing with this, unlike empty(), shows what a list held when a check fails.
const std::vector<std::string> nothing_at_all;

Accusations lacking_from(Accusations others, Accusations all) {
  std::ranges::sort(others);
  std::ranges::sort(all);
  Accusations lacking;
  std::ranges::set_difference(all, others, std::back_inserter(lacking));
  return lacking;
}

class SimulatedAndReplayed {
 public:
  explicit SimulatedAndReplayed(const SimulationOptions& options)
      : simulation_(simulate(options, folder_.path())) {
    Ledger ledger([this](const std::string& warning) { warnings.push_back(warning); });
    replay({.merge = {.inputs = {simulation_.files.captures}}, .database = folder_ / "results.db"},
           load_settings(
               {}, {"affiliates=" + simulation_.files.affiliates.string(),
                    options.with_routes ? "input.complete_routes=true" : "input.complete_routes=false"}),
           ledger);
  }

  Accusations abuses() const {
    return planted([](const PlantedLabel& label) { return label.intent == Intent::abuse; });
  }

  /// By definition these draw an alert of low confidence.
  Accusations wholesalers() const {
    return planted([](const PlantedLabel& label) { return label.episode == "wholesaler_at_the_bell"; });
  }

  Accusations planted(bool (*is_wanted)(const PlantedLabel&)) const {
    Accusations found;
    for (const PlantedCase& each : simulation_.planted) {
      if (!is_wanted(each.label)) continue;
      found.push_back(format_date(eastern_date(each.time)) + " " + std::string(each.label.detector) + " " +
                      to_string(each.venue) + " " + each.member + " " + each.order_id);
    }
    return found;
  }

  Accusations alerts(const std::string& condition = "true") const {
    return column(
        "SELECT printf('%s %s %s %s %s', substr(time_et, 1, 10), detector, venue, member, order_id) "
        "FROM alerts WHERE " +
        condition);
  }

  std::vector<std::string> column(const std::string& query) const {
    return open_database(folder_ / "results.db").all(query, {}, [](sql::Statement& row) {
      return row.take<std::string>();
    });
  }

  std::vector<std::string> warnings;

 private:
  TempFolder folder_;
  Simulation simulation_;
};

SimulationOptions modest_market(std::uint32_t seed) {
  return {.seed = seed, .members = 24, .underlyings = 4, .venues = 4, .actions = 400, .episodes = 1};
}

}  // namespace

TEST_CASE("clean simulated days with their routes raise one alert for each abuse, and no other", "[slow]") {
  const struct {
    const char* what;
    std::uint32_t seed;
    Date first_date;
    std::int64_t days;
  } cases[] = {
      {"the pattern across days, over a change of the clocks", 11, 2023y / 3 / 9, 4},
      {"an early close", 12, 2023y / 11 / 24, 1},
      {"OPRA version 5, and no ISO PRIME yet", 13, 2020y / 2 / 3, 1},
  };
  for (const auto& each : cases) {
    INFO(each.what);
    SimulationOptions options = modest_market(each.seed);
    options.first_date = each.first_date;
    options.days = each.days;
    options.with_routes = true;
    const SimulatedAndReplayed run(options);
    CHECK(run.warnings == nothing_at_all);
    CHECK(lacking_from(run.alerts("confidence = 'high'"), run.abuses()) == nothing_at_all);
    CHECK(lacking_from(run.abuses(), run.alerts()) == run.wholesalers());
    CHECK(run.alerts("confidence = 'low' AND detector != 'iso_trade_through'") == run.wholesalers());
    CHECK(run.column("SELECT DISTINCT detector FROM alerts").size() == 7);
  }
}

TEST_CASE("on a moving market lax routers are found from OPRA alone, and honest ones are not accused",
          "[slow]") {
  SimulationOptions options = modest_market(16);
  options.spells = 30;
  const SimulatedAndReplayed run(options);
  REQUIRE(run.abuses().size() > 80);
  CHECK(lacking_from(run.alerts(), run.abuses()).size() * 50 <= run.abuses().size());
  CHECK(lacking_from(run.abuses(), run.alerts("confidence = 'high'")) == nothing_at_all);
}

TEST_CASE("a simulated day with no abuse accuses nobody, and the record shows all that the model does",
          "[slow]") {
  SimulationOptions options = modest_market(14);
  options.actions = 1500;
  options.plants_abuse = false;
  options.network.has_b_streams = true;
  const SimulatedAndReplayed run(options);
  using Words = std::vector<std::string>;
  CHECK(run.alerts("confidence = 'high'") == nothing_at_all);
  CHECK(run.alerts("detector != 'iso_trade_through'") == run.wholesalers());
  CHECK(run.column("SELECT kind FROM differences") == nothing_at_all);
  CHECK(run.column("SELECT DISTINCT reason FROM unlinked") == nothing_at_all);
  CHECK(run.column("SELECT CAST(count(*) AS TEXT) FROM fills WHERE instrument LIKE '% 100 XYZ%'") ==
        Words{std::to_string(2 * options.underlyings * options.episodes)});
  CHECK(run.column("SELECT basis FROM fills UNION SELECT basis FROM auctions") == Words{"observed"});
  CHECK(run.column("SELECT DISTINCT mechanism FROM auctions ORDER BY 1") ==
        Words{"clep", "complex", "cprime", "iso_prime", "prime"});
  CHECK(run.column("SELECT DISTINCT disposition FROM trade_throughs ORDER BY 1") ==
        Words{"crossed", "faded", "flicker", "swept"});
}

TEST_CASE("with jitter and packet loss the abuses are still found, and no false alert is confident",
          "[slow]") {
  SimulationOptions options = modest_market(15);
  options.days = 3;
  options.network = {.jitter = 1ms, .loss_ppm = 1000};
  const SimulatedAndReplayed run(options);
  CHECK_FALSE(run.column("SELECT feed FROM gaps").empty());
  CHECK(lacking_from(run.alerts(), run.abuses()).size() * 20 <= run.abuses().size());
  CHECK(lacking_from(run.abuses(), run.alerts("confidence = 'high'")) == nothing_at_all);
}

TEST_CASE("with jitter, nearly every difference is put down to clock order", "[slow]") {
  SimulationOptions options = modest_market(17);
  options.actions = 5000;
  options.plants_abuse = false;
  options.network.jitter = 1ms;
  const SimulatedAndReplayed run(options);
  CHECK(run.column("SELECT race FROM differences WHERE clock_order").size() > 100);
  CHECK(run.column("SELECT kind FROM differences WHERE NOT clock_order").size() <= 10);
}

}  // namespace tapewatch::test
