#include <iostream>
#include <sstream>

#include "cli/program.hpp"
#include "tests/db/busy_day.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

struct CommandAnswer {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs commands in this process, against a database that starts with busy_day().
class StoredAlerts {
 public:
  StoredAlerts() { busy_day().store(db); }

  CommandAnswer run(Rows words) const {
    words.insert(words.begin(), "tapewatch");
    if (std::ranges::find(words, "--db") == words.end()) words.insert(words.end(), {"--db", db});
    std::vector<const char*> argv(words.size());
    std::ranges::transform(words, argv.begin(), &std::string::c_str);
    const std::ostringstream out, err;
    std::streambuf* const real_out = std::cout.rdbuf(out.rdbuf());
    std::streambuf* const real_err = std::cerr.rdbuf(err.rdbuf());
    const int status = run_program(static_cast<int>(argv.size()), argv.data());
    std::cout.rdbuf(real_out);
    std::cerr.rdbuf(real_err);
    return {status, out.str(), err.str()};
  }

  /// SQLite is the independent reader of the JSON.
  std::string from_json(const std::string& json, const std::string& path) const {
    return open_database(db).one<std::string>("SELECT CAST(json_extract(?1, ?2) AS TEXT)", {json, path});
  }

  TempFolder folder;
  std::string db = folder / "day.db";
};

}  // namespace

TEST_CASE("an analyst goes from the queue to a closed alert") {
  const StoredAlerts stored;
  CHECK(
      stored.run({"alerts", "--status", "unreviewed", "--format", "csv"}).out ==
      "alert_id,time_et,time_ns,detector,score,confidence,status,venue,instrument,underlying,member,order_id,"
      "auction_id,summary,rule,basis,trading_date,label,run_id,contracts,dollars\n"
      "a1,2023-03-15T10:00:00.200000000-04:00,1678888800200000000,collar_breach,70,high,open,EMERALD,"
      "B 1 XYZ230421C00050000 / S 1 XYZ230421C00055000,XYZ,BD2,C1,A1,BD2 was filled beyond its collar,1401,"
      "modelled,2023-03-15,main,1,0,0\n");
  CHECK_THAT(stored.run({"show", "a1"}).out,
             contains("day.pcap       9  4 at 2.10") && contains("Not reviewed"));
  CHECK_THAT(stored.run({"timeline", "--order", "C1"}).out,
             contains("collar 2.10 = cNBO 1.85 + 0.25, Rule 518.05(f)\n"));

  CHECK(stored.run({"review", "a1", "--status", "in_review"}).status == 0);
  CHECK(stored.run({"review", "a1", "--status", "closed", "--comment", "Clock skew", "--reviewer", "desk 2"})
            .out == "a1 is now closed (reviewer desk 2)\n");
  CHECK(stored.run({"alerts", "--status", "open"}).err == "No alerts match.\n");
  const std::string shown = stored.run({"show", "a1", "--format", "json"}).out;
  CHECK(stored.from_json(shown, "$.status") == "closed");
  CHECK(stored.from_json(shown, "$.evidence[1].record") == "9");
  CHECK_FALSE(stored.from_json(shown, "$.reviews[0].reviewer").empty());
  CHECK(stored.from_json(shown, "$.reviews[1].comment") == "Clock skew");
}

TEST_CASE("only a table stops at a page, and it says so") {
  const StoredAlerts stored;
  SampleRun many{.date = "2023-03-16"};
  for (int id = 0; id < 149; ++id) many.findings.emplace_back(sample_alert(std::to_string(id)));
  many.store(stored.db);
  for (const auto& [words, lines, more] :
       std::vector<std::tuple<Rows, int, bool>>{{{"alerts"}, 101, true},
                                                {{"alerts", "--offset", "50"}, 101, false},
                                                {{"alerts", "--limit", "0"}, 151, false},
                                                {{"alerts", "--format", "csv"}, 151, false},
                                                {{"alerts", "--format", "csv", "--limit", "3"}, 4, true},
                                                {{"timeline", "--order", "C1", "--limit", "3"}, 4, true}}) {
    const CommandAnswer answer = stored.run(words);
    CHECK(std::ranges::count(answer.out, '\n') == lines);
    CHECK((answer.err.find("there are more") != std::string::npos) == more);
  }
}

TEST_CASE("a mistake in a command that reads results gets its cause and its exit status") {
  const StoredAlerts stored;
  const std::string absent = stored.folder / "absent.db";
  for (const auto& [words, status, message] : std::vector<std::tuple<Rows, int, std::string>>{
           {{"alerts", "--db", absent}, 1, "absent.db: no such database"},
           {{"review", "a1", "--status", "open", "--db", absent}, 1, "no such database"},
           {{"merge", absent, "--db", absent}, 1, "no such database"},
           {{"alerts", "--date", "2023-02-30"}, 2, "date: 2023-02-30 is not a date"},
           {{"alerts", "--format", "xml"}, 2, "xml"},
           {{"show", "zz"}, 1, "no alert 'zz'"},
           {{"review", "a1", "--status", "closed"}, 2, "needs a comment"},
           {{"review", "a1", "--status", "done"}, 2, "'done' is not a status"},
           {{"timeline"}, 2, "exactly one of"},
           {{"timeline", "--order", "C1", "--auction", "A1"}, 2, "exactly one of"},
           {{"timeline", "--auction", "A1", "--member", "BD2"}, 2, "only with --order"},
           {{"timeline", "--order", "C7"}, 1, "no order 'C7'"},
           {{"compare", "main", "test"}, 2, "no run labelled 'test'"}}) {
    const CommandAnswer answer = stored.run(words);
    CHECK_THAT(answer.err, contains(message));
    CHECK(answer.status == status);
    CHECK(answer.out.empty());
  }
  CHECK_FALSE(std::filesystem::exists(absent));
}

TEST_CASE("no command lets stored text reach the terminal raw, or start a formula") {
  const std::string hostile = "=cmd|'\x1b[2J\"\r";
  const StoredAlerts stored;
  Alert alert = sample_alert("h1", 50, hostile);
  alert.order_id = hostile;
  alert.evidence = {{alert.time, "order", hostile, StoredSource{hostile, 1}}};
  SampleRun{.label = hostile, .outcomes = {accepted(sample_ticket(hostile, hostile))}, .findings = {alert}}
      .store(stored.db);
  const CommandAnswer review =
      stored.run({"review", "h1", "--status", "closed", "--comment", hostile, "--reviewer", hostile});
  CHECK_THAT(review.out, contains("\\x1b[2J"));

  const std::string format = GENERATE("table", "csv", "json");
  for (Rows words : std::vector<Rows>{{"alerts", "--label", hostile, "--member", hostile},
                                      {"show", "h1"},
                                      {"timeline", "--label", hostile, "--order", hostile},
                                      {"compare", "main", hostile},
                                      {"merge", stored.db, "--db", stored.folder / "merged.db"}}) {
    words.insert(words.end(), {"--format", format});
    const CommandAnswer answer = stored.run(words);
    CHECK_THAT(answer.out, contains("1b[2J"));
    CHECK((answer.out + answer.err).find_first_of("\x1b\r") == std::string::npos);
    if (format == "csv") CHECK_THAT(answer.out, !contains(",=") && !contains(",\"="));
    if (format == "json") CHECK_FALSE(stored.from_json(answer.out, "$").empty());
  }
}

}  // namespace tapewatch::test
