#include "decoders/settings/settings_file.hpp"

#include <nlohmann/json.hpp>

#include "model/error.hpp"
#include "model/settings_identity.hpp"
#include "tests/decoders/text/saved_text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace tapewatch::test::settings_files {
namespace {

using namespace std::chrono_literals;

Settings with(const std::string& pair) { return load_settings(std::nullopt, {pair}); }

nlohmann::json stored(const Settings& settings, Date date = 2023y / 3 / 15) {
  return nlohmann::json::parse(settings_json(settings, date));
}

TEST_CASE("a setting that the first release lacked tells two runs apart only when it is changed") {
  const auto identity = [](const std::vector<std::string>& overrides) {
    const Date date = make_date(2023, 3, 15);
    return settings_identity(settings_json(load_settings({}, overrides), date), Venue::emerald, date);
  };
  CHECK(identity({}) + "\n" == read_file("tests/decoders/settings/first_release_defaults.json"));
  CHECK(identity({GENERATE("iso.race_ms=5", "iso.crossed_prints=50", "iso.crossed_pct=100",
                           "input.complete_routes=true", "input.silence_ms=3000000", "fix.venues=CB=CBOE",
                           "close.resting_ms=1", "input.skew_ms=3", "rules.quote_widths=[{width = 10}]",
                           "rules.stock_option_four_decimals=false", "rules.rank_by_protected_price=true",
                           "rules.eligibility_by_cnbbo=true", "rules.clep_ms=200")}) != identity({}));
}

TEST_CASE("--set takes values as people type them") {
  const auto [pair, pointer, json] = GENERATE(table<std::string, std::string, std::string>({
      {"venue=miax", "/venue", R"("MIAX")"},
      {R"(venue="MIAX")", "/venue", R"("MIAX")"},
      {"rules.mpc_setting=1", "/rules/mpc_setting", "1.00"},
      {"rules.mpc_setting=0", "/rules/mpc_setting", "0.00"},
      {" Rules.MPC-Setting = $0,30 ", "/rules/mpc_setting", "0.30"},
      {"rules.clep_ms=5,000", "/rules/clep_ms", "5000"},
      {"rules.clep_ms=100ms", "/rules/clep_ms", "100"},
      {"rules.iip_pct=40%", "/rules/iip_pct", "40"},
      {"rules.iip_pct=off", "/rules/iip_pct", "null"},
      {"rules.clep=OFF", "/rules/clep", "false"},
      {R"(rules.quote_widths=[{width=10, classes=["goog"], to=2020-03-20}])", "/rules/quote_widths",
       R"([{"width":10.00,"classes":["GOOG"],"to":"2020-03-20"}])"},
      {"rules.clep_ms=200", "/confirmed_defaults", R"(["rules.clep_ms"])"},
      {"input.complete_flow=on", "/input/complete_flow", "true"},
      {"rules.european_classes=vix, spx", "/rules/european_classes", R"(["SPX","VIX"])"},
      {R"(rules.european_classes=["BRK.B"])", "/rules/european_classes", R"(["BRK.B"])"},
      {"rules.european_classes=[SPX,VIX]", "/rules/european_classes", R"(["SPX","VIX"])"},
      {"rules.european_classes=", "/rules/european_classes", "[]"},
      {"input.clock_offsets=a.pcap=-250us", "/input/clock_offsets", R"({"a.pcap":"-0.25 ms"})"},
      {R"(input.clock_offsets={a.pcap="1.5 s"})", "/input/clock_offsets", R"({"a.pcap":"1500 ms"})"},
      {"input.stream_pairs=1.2.3.5:8=1.2.3.4:7", "/input/stream_pairs", R"({"1.2.3.5:8":"1.2.3.4:7"})"},
      {R"(iso.self_help={venue="cboe", from=2023-03-15T10:00:00.25, to="2023-03-15T15:00:00Z"})",
       "/iso/self_help",
       R"([{"venue":"CBOE","from":"2023-03-15T10:00:00.250000000-04:00","to":"2023-03-15T11:00:00.000000000-04:00"}])"},
  }));
  CAPTURE(pair);
  CHECK(stored(with(pair)).at(nlohmann::json::json_pointer(pointer)).dump() ==
        nlohmann::json::parse(json).dump());
}

TEST_CASE("a bad setting is refused by name") {
  const auto [pair, message] = GENERATE(table<std::string, std::string>({
      {"rules.mpc_setting=1.01", "rules.mpc_setting: 1.01 is outside its range, 0.00 to 1.00"},
      {"rules.mpc_setting=-0.01", "outside its range"},
      {"rules.mpc_setting=0.255", "not in whole cents"},
      {"rules.mpc_setting=", "is not a price"},
      {"rules.parity_variance=0.51", "outside its range"},
      {"rules.complex_auction_ms=501", "outside its range, 1 to 500"},
      {"rules.clep_ms=99", "outside its range, 100 to 5000"},
      {"rules.clep_ms=200.5", "not a whole number"},
      {"rules.clep_ms=[200]", "one value"},
      {"rules.urip_pct=101", "outside its range"},
      {"rules.clep=maybe", "rules.clep: 'maybe' is not true or false"},
      {R"(rules.quote_widths={classes=["A"]})", "each entry is a table of width"},
      {"rules.quote_widths={width=1, from=2020-03-20, to=2020-03-19}", "ends before it starts"},
      {"venue=CBOE", "'CBOE' is not EMERALD or MIAX"},
      {"rules.european_classes=S&P", "not an option root"},
      {"input.clock_offsets=a.pcap=5", "with its unit"},
      {"input.clock_offsets=a.pcap=inf", "up to 24h"},
      {"input.stream_pairs=a=b", "not an address and port"},
      {R"(iso.self_help={venue="CBOE"})", "venue, from and to"},
      {R"(iso.self_help={venue="C", from=2023-03-15T10:00:00, to=2023-03-15T09:00:00})", "ends before"},
      {"iso.self_help={", "not a TOML value"},
      {"rules.mpc_seting=0.1", "unknown setting 'rules.mpc_seting'; did you mean rules.mpc_setting?"},
      {"sweep_ms=5", "did you mean iso.sweep_ms?"},
      {"rules.mpc=1", "did you mean rules.mpc_setting?"},
      {"\x1b[2J=1", R"(unknown setting '\x1b[2j'; docs/settings.md)"},
      {"rules.clep", "KEY=VALUE"},
      {"affiliates=no-such-file.csv", "no-such-file.csv: No such file"},
  }));
  CHECK_THROWS_AS(with(pair), UsageError);
  CHECK_THROWS_WITH(with(pair), contains(message));
}

TEST_CASE("the settings file is read however it was saved, and --set wins") {
  const std::string toml =
      "# caf\xe9\r\naffiliates = 'groups.csv'\r\n[Rules]\r\nmpc_setting = 0.07\r\nclep_ms = 300\r\n"
      "[[iso.self_help]]\r\nvenue = 'BOX'\r\nfrom = 2023-03-15 10:00:00\r\nto = "
      "2023-03-15T10:20:00-04:00\r\n";
  const TempFolder folder;
  folder.write("groups.csv", "member,group\nBD1,North\n");
  const std::string path =
      folder.write("a.toml", GENERATE_COPY(as<std::string>(), toml, "\xff\xfe" + utf16_le(toml)));

  const Settings settings = load_settings(path, {"rules.clep_ms=400"});
  CHECK(settings.rules.mpc_setting == 7_cents);
  CHECK(settings.rules.clep_ms == 400ms);
  CHECK(settings.group_of("BD1") == "North");
  REQUIRE(settings.iso.self_help.size() == 1);
  CHECK(settings.iso.self_help[0].from == Date(2023y / 3 / 15) + 14h);
  CHECK(settings.iso.self_help[0].to == Date(2023y / 3 / 15) + 14h + 20min);
}

TEST_CASE("a fault in the settings file names its line") {
  std::string dotted_key;
  for (int part = 0; part < 100'000; ++part) dotted_key += "a.";
  const auto [toml, message] = GENERATE_REF(table<std::string, std::string>({
      {"[rules]\n\nclep_ms = 1", "a.toml, line 3: rules.clep_ms: 1 is outside"},
      {"[rule]\nclep = true", "a.toml, line 2: unknown setting 'rule.clep'; did you mean rules.clep?"},
      {"[nonsense]", "a.toml, line 1: unknown setting 'nonsense'"},
      {"\nvenue = MIAX", "a.toml, line 2: 'venue = MIAX' is not valid TOML"},
      {"venue = 'MIAX'\nVenue = 'EMERALD'", "venue is set twice"},
      {"rules.mpc_setting = nan", "'nan' is not a price"},
      {dotted_key + "a = 1", "limit of 5000 dots"},
      {std::string(2 << 20, '#'), "larger than the limit"},
  }));
  const TempFolder folder;
  CHECK_THROWS_WITH(load_settings(folder.write("a.toml", toml), {}), contains(message));
}

TEST_CASE("affiliates are read however they were saved") {
  const std::string csv =
      GENERATE(as<std::string>(), "member,group\nBD1,Soci\u00e9t\u00e9\nBD7,Soci\u00e9t\u00e9",
               "\ufeffOur groups\r\n\r\nGroup ; Member\r\nSoci\u00e9t\u00e9;bd1\r\n;\r\n"
               "\"soci\u00e9t\u00e9\"; BD7\r\n",
               "member\tgroup\tnote\rBD1\tSoci\xe9t\xe9\rBD7\tSoci\u00e9t\u00e9\tnew\r",
               utf16_le("member,group\nBD1,Soci\xe9t\xe9\nBD7,Soci\xe9t\xe9\n"));
  const TempFolder folder;
  const Settings settings = with("affiliates=" + folder.write("groups.csv", csv));
  CHECK(stored(settings).at("affiliate_groups").dump() ==
        "{\"BD1\":\"Soci\u00e9t\u00e9\",\"BD7\":\"Soci\u00e9t\u00e9\"}");
  CHECK(stored(settings).at("affiliates").dump() == R"("groups.csv")");
  CHECK(settings.group_of("bd7") == "Soci\u00e9t\u00e9");
  CHECK(settings.group_of("BD2") == "BD2");
}

TEST_CASE("doubtful affiliates are refused") {
  const auto [csv, message] = GENERATE(table<std::string, std::string>({
      {"BD1,North\n", "needs the header member,group"},
      {"member,group\nBD1,North\nBD1,South\n", "line 3: member 'BD1' is in both 'North' and 'South'"},
      {"member,group\nBD1\n", "line 2: member 'BD1' has no group"},
      {"member,group\n\"BD1,North\nBD2\",South\n", "line 2: a name holds a line break"},
      {"member,group\n,North\n", "line 2: the member is missing"},
      {"member,group\nBD1,North, Inc.\n", "line 2: the row has 3 cells"},
  }));
  const TempFolder folder;
  CHECK_THROWS_WITH(with("affiliates=" + folder.write("groups.csv", csv)), contains(message));
}

TEST_CASE("a stored switch is the one in force on the run's date") {
  CHECK_FALSE(stored(Settings(), 2022y / 8 / 11)["rules"]["caoao"].get<bool>());
  CHECK(stored(Settings(), 2022y / 8 / 12)["rules"]["caoao"].get<bool>());
  CHECK(stored(with("rules.caoao=on"), 2022y / 8 / 11)["rules"]["caoao"].get<bool>());
}

TEST_CASE("the manual lists every setting") {
  const std::string manual = read_file("docs/settings.md");
  REQUIRE(setting_keys().size() > 40);
  for (const std::string& key : setting_keys()) {
    CAPTURE(key);
    CHECK(manual.find("\n| `" + key + "` |") != std::string::npos);
  }
}

}  // namespace
}  // namespace tapewatch::test::settings_files
