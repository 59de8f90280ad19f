#include <filesystem>

#include "tests/viewer/visitor.hpp"

namespace tapewatch::test {
namespace {

using viewer::Status;

/// busy_day(), with the record's account of who supplied its auction.
SampleRun busy_day_with_record(const std::vector<AuctionAllocation>& record) {
  SampleRun run = busy_day();
  for (Outcome& outcome : run.outcomes) {
    auto* auction = std::get_if<Auction>(&outcome);
    if (auction != nullptr)
      auction->allocations.insert(auction->allocations.end(), record.begin(), record.end());
  }
  return run;
}

}  // namespace

TEST_CASE("each page states its facts") {
  const Visitor visitor({busy_day()});
  const std::vector<std::pair<std::string, Texts>> pages{
      {"/alert?id=a1",
       {"BD2 was filled beyond its collar", "Score|70 of 100, with high confidence|",
        "execution|4 at 2.10|day.pcap, record 9|", "4|1.20|EMERALD|CBOE|1.18|50||20|unswept|",
        "collar 2.10 = cNBO 1.85 + 0.25", "Status|unreviewed|"}},
      {"/auction?id=A1",
       {"ran its full 200 ms, and 4 traded in it", "50 ms|BD3, order R1|sell|4|2.10|||day.pcap, record 7|",
        "1|A1|10:00:00|2.10|1.65 / 1.85||10|4|timer|", "2.10|other|BD3, order R1||4|",
        "price|BD2, order C1|2.05|2.10|", "notice|AIS|day.pcap, record 8|"}},
      {"/member?id=BD2", {"2023-03-15|1||1|1|0|4|4|", "BD3|1|4|", "Collar breach|1|"}},
      {"/member?id=BD3", {"started no auction and is party to no alert"}},
      {"/run?id=1",
       {"day.pcapaaaa|pcap|1,000|10|7|2|1|", "opra|line 1|09:59:59|10:00:00|5|2 messages|",
        "not_udp|1 record|day.pcap, record 4|", "Trade-through|needs away quotes|", "rules.mpc_setting|0.25|",
        "report_for_unknown_order|1|"}},
      {"/day?date=2023-03-15",
       {"1 input (none damaged) and found 1 gap", "Not looked for: Trade-through needs away quotes"}},
      {"/days", {"2023-03-15|run 1|EMERALD|main|all classes|"}},
      {"/timeline?order=C1", {"collar 2.10 = cNBO 1.85 + 0.25, Rule 518.05(f)"}},
  };
  for (const auto& [url, facts] : pages) {
    const std::string text = visitor.read(url);
    for (const std::string& fact : facts) CHECK_THAT(text, contains(fact));
  }
}

TEST_CASE("the model stands beside the record, and is judged only by what the record shows") {
  const TicketRef named = sample_ticket("R1", "BD3");
  const std::vector<std::pair<std::vector<AuctionAllocation>, std::string>> cases{
      {{}, "Filled|4|||\nFilled at 2.10|4|||\nSupplied by BD3|4|||\nThe inputs show no trade"},
      {{{named, "reported", 210_cents, 4, Basis::observed}},
       "Filled|4|4|agree|\nFilled at 2.10|4|4|agree|\nSupplied by BD3|4|4|agree|"},
      {{{named, "reported", 220_cents, 3, Basis::observed}},
       "Filled|4|3|differ|\nFilled at 2.10|4|0|differ|\nFilled at 2.20|0|3|differ|\nSupplied by "
       "BD3|4|3|differ|"},
      {{{nullptr, "printed", 210_cents, 4, Basis::observed}},
       "Supplied by parties not named|0|4||\nSupplied by BD3|4|||"},
  };
  for (const auto& [record, text] : cases)
    CHECK_THAT(Visitor({busy_day_with_record(record)}).read("/auction?id=A1"), contains(text));
}

TEST_CASE("an unknown id or a bad filter gets a clear message") {
  const Visitor visitor({busy_day()});
  const std::vector<std::tuple<std::string, Status, std::string>> cases{
      {"/alert?id=zz", Status::not_found, "holds no alert 'zz'"},
      {"/auction?id=zz", Status::not_found, "holds no auction 'zz'"},
      {"/auction?id=zz&run=1", Status::not_found, "run 1 holds no auction 'zz'"},
      {"/member?id=zz", Status::not_found, "holds nothing of member 'zz'"},
      {"/timeline?order=zz", Status::not_found, "holds no order 'zz'"},
      {"/run?id=7", Status::not_found, "holds no run 7"},
      {"/day?date=2023-03-16", Status::not_found, "holds no run on 2023-03-16"},
      {"/find?id=z%20z", Status::not_found, "holds no alert, order, auction, member or instrument 'z z'"},
      {"/nowhere", Status::not_found, "no page '/nowhere'"},
      {"/run?id=one", Status::bad_request, "id: 'one' is not a whole number"},
      {"/auction", Status::bad_request, "lacks its 'id'"},
      {"/timeline", Status::bad_request, "needs one of: order, auction, instrument"},
      {"/report", Status::bad_request, "needs a subject"},
      {"/?date=2023-02-30", Status::bad_request, "date: "},
      {"/?min-score=101", Status::bad_request, "min-score: '101' is not a whole number from 0 to 100"},
      {"/?detector=spoofing", Status::bad_request, "'spoofing' is not a detector"},
      {"/?membr=BD2", Status::bad_request, "'membr' is not a filter"},
      {"/?sort=size", Status::bad_request, "sort: 'size' is not one of"},
      {"/?page=0", Status::bad_request, "page: '0' is not a whole number"},
      {"/alerts.csv?label=test", Status::bad_request, "has no run labelled 'test'"},
  };
  for (const auto& [url, status, message] : cases) {
    CAPTURE(url);
    CHECK(visitor.get(url).status == status);
    CHECK_THAT(visitor.read(url), contains(message));
  }
  std::filesystem::remove(visitor.path);
  CHECK(visitor.get("/").status == Status::failed);
}

TEST_CASE("any id finds its page") {
  const Visitor visitor({busy_day()});
  for (const auto& [id, url] : std::map<std::string, std::string>{
           {"C1", "/timeline?order=C1"},
           {"%20BD3", "/member?id=BD3"},
           {"XYZ230421C00050000", "/timeline?instrument=XYZ230421C00050000"}}) {
    CHECK(visitor.get("/find?id=" + id).headers.at(0).second == url);
  }
  CHECK_THAT(visitor.read("/find?id=A1"), contains("The alert A1|\nThe auction A1|"));
}

TEST_CASE("a page says when it shows a what-if, a shard or a superseded run") {
  SampleRun what_if = busy_day();
  what_if.label = "wide";
  what_if.shard = {1, 4};
  const Visitor visitor({busy_day(), what_if});
  CHECK_THAT(visitor.read("/alert?id=a1"), !contains("what-if"));
  CHECK_THAT(visitor.read("/alert?id=a1&label=wide"),
             contains("what-if replay labelled 'wide'") && contains("shard 1/4"));
  CHECK_THAT(visitor.get("/alert?id=a1&label=wide").body, contains("/member?label=wide&amp;id=BD2"));

  SampleRun{.digest = "bbbb"}.store(visitor.path, EarlierRuns::supersede);
  CHECK_THAT(visitor.read("/alert?id=a1"), contains("run 1, which run 3 has superseded"));
  CHECK_THAT(visitor.read("/auction?id=A1&run=1"), contains("run 1, which run 3 has superseded"));
}

}  // namespace tapewatch::test
