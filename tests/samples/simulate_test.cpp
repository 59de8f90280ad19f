#include "samples/simulator/simulate.hpp"

#include <map>
#include <set>

#include <zstd.h>

#include "model/error.hpp"
#include "samples/simulator/random.hpp"
#include "samples/simulator/venue/execution_publisher.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace tapewatch::test {
namespace {

using namespace std::chrono_literals;

std::string without_zstd(const std::string& compressed) {
  const std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
  std::string plain;
  std::string chunk(ZSTD_DStreamOutSize(), '\0');
  ZSTD_inBuffer in{compressed.data(), compressed.size(), 0};
  while (in.pos < in.size) {
    ZSTD_outBuffer out{chunk.data(), chunk.size(), 0};
    REQUIRE(ZSTD_isError(ZSTD_decompressStream(context.get(), &out, &in)) == 0);
    plain.append(chunk, 0, out.pos);
  }
  return plain;
}

/// By relative path. Captures are decompressed, since zstd's output may differ between its versions.
std::map<std::string, std::string> simulated_files(const std::filesystem::path& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    if (!entry.is_regular_file() || entry.path().extension() == ".md") continue;
    const std::string content = read_file(entry.path());
    files[relative(entry.path(), folder)] =
        entry.path().extension() == ".zst" ? without_zstd(content) : content;
  }
  return files;
}

constexpr SimulationOptions tiny_simulation{
    .members = 24, .underlyings = 4, .venues = 3, .actions = 20, .episodes = 0, .spells = 0};

}  // namespace

TEST_CASE("the sample day is what its documented command writes") {
  CHECK_THAT(read_file("samples/day/README.md"),
             contains("--members 24 --makers 4 --underlyings 4 --venues 5 --actions 400 --episodes 1\n"));
  const TempFolder folder;
  simulate({.members = 24, .makers = 4, .underlyings = 4, .venues = 5, .actions = 400, .episodes = 1},
           folder.path());
  auto committed = simulated_files("samples/day");
  const auto written = simulated_files(folder.path());
  CHECK(committed.size() == written.size());
  for (const auto& [path, content] : written) {
    INFO(path << " is out of date: run the command in samples/day/README.md");
    CHECK((committed[path] == content));
  }
}

TEST_CASE("the seed changes the market, and the network does not") {
  const auto planted = [](const SimulationOptions& options) {
    const TempFolder folder;
    return read_file(simulate(options, folder.path()).files.planted);
  };
  SimulationOptions faulty = tiny_simulation;
  faulty.network = {.latency = 2ms, .jitter = 1ms, .loss_ppm = 5000, .has_b_streams = true};
  SimulationOptions reseeded = tiny_simulation;
  reseeded.seed = 2;
  const std::string usual = planted(tiny_simulation);
  CHECK(planted(faulty) == usual);
  CHECK(planted(reseeded) != usual);
}

TEST_CASE("every detector gets abuses and look-alikes, or look-alikes alone") {
  SimulationOptions options = tiny_simulation;
  options.episodes = 1;
  options.plants_abuse = GENERATE(true, false);
  const TempFolder folder;
  std::map<Intent, std::set<std::string_view>> detectors;
  for (const PlantedCase& each : simulate(options, folder.path()).planted) {
    detectors[each.label.intent].insert(each.label.detector);
  }
  CHECK(detectors[Intent::innocent].size() == 7);
  CHECK(detectors[Intent::abuse].size() == (options.plants_abuse ? 7 : 0));
}

TEST_CASE("options that cannot be simulated are refused by name") {
  const struct {
    SimulationOptions options;
    std::string message;
  } cases[] = {
      {{.first_date = 2023y / 7 / 4}, "2023-07-04 is not a trading day; the next is 2023-07-05"},
      {{.first_date = 2019y / 3 / 5}, "2019-03-05 is not from 2019-03-06 to 2097-12-31"},
      {{.days = 0}, "days must be from 1 to 260, and is 0"},
      {{.members = 23}, "members must be from 24 to 99"},
      {{.venues = 18}, "venues must be from 3 to 17"},
      {{.network = {.jitter = -1ms}}, "the jitter in microseconds must be from 0"},
  };
  for (const auto& each : cases) CHECK_THROWS_WITH(validate(each.options), contains(each.message));
}

TEST_CASE("a folder that cannot be made is an error that names it") {
  const TempFolder folder;
  CHECK_THROWS_WITH(simulate(tiny_simulation, folder.write("a-file", "")),
                    contains("a-file/captures/2023-03-15: cannot create the folder"));
}

TEST_CASE("leg prices add up to the net price") {
  const std::vector<Leg> ratio = legs_of(parse_instrument("B 1 XYZ230421C00050000 / S 2 XYZ230421C00055000"));
  // Worth 5.00 - 2 x 2.00 = 1.00.
  const auto prices_at = [&](Price net) { return sim::price_legs(ratio, {500_cents, 200_cents}, net); };
  CHECK(prices_at(100_cents) == std::vector{500_cents, 200_cents});
  CHECK(prices_at(106_cents) == std::vector{502_cents, 198_cents});
  CHECK(prices_at(107_cents) == std::vector{503_cents, 198_cents});
  CHECK(prices_at(94_cents) == std::vector{498_cents, 202_cents});
}

TEST_CASE("random draws follow the engine that the standard fixes") {
  // [rand.predef]: from its default seed, 5489, the 10,000th value of mt19937_64 is 9981545732273789042.
  sim::Random random(0, 5489);
  for (int draw = 1; draw < 10'000; ++draw) random.side();
  CHECK(random.between(0, 999'999) == 789'042);
}

}  // namespace tapewatch::test
