#include "tests/decoders/fix/fix_log.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test::order_entry {

TEST_CASE("FIX reports") {
  const std::string report = "35=8|11=1|17=E1|54=2|" + call_50;
  const std::string trade = "31=1.15|32=4|1003=72|";
  const std::string traded = " BD1 1 sell 4 XYZ230421C00050000 @1.15 trade=72";
  const std::vector<FixCase> cases{
      {report + "20=0|150=0|31=0|32=0|", "accepted BD1 1 sell XYZ230421C00050000"},
      {report + "20=0|150=1|" + trade, "fill" + traded},
      {report + "20=0|150=2|9410=502|" + trade, "fill" + traded + " auction=502"},
      {report + "20=1|150=2|" + trade, "fill_cancelled" + traded},
      {report + "20=1|150=2|31=0|32=0|1003=72|", "fill_cancelled BD1 1 sell XYZ230421C00050000 trade=72"},
      {report + "20=2|150=2|" + trade, "fill_corrected" + traded},
      {report + "20=0|150=4|", "cancelled BD1 1 sell XYZ230421C00050000"},
      {report + "20=0|150=4|41=first|", "cancelled BD1 first sell XYZ230421C00050000"},
      {report + "20=0|150=5|41=first|", "replaced BD1 1 sell XYZ230421C00050000"},
      {"35=8|11=1|150=8|54=9|167=OPT|55=?|200=1|202=x|58=Bad series|", "rejected BD1 1 text=Bad series"},
      {report + "20=3|150=2|" + trade, "skipped: fix_status_report"},
      {report + "20=0|150=6|", "skipped: fix_status_report"},
      {report + "20=0|150=2|32=4|", "malformed: tag 31 is missing"},
      {"35=8|11=1|150=2|54=1|55=XYZ|167=MLEG|442=3|31=-2.10|32=4|", "fill BD1 1 buy 4 @-2.10"},
      {report + "150=2|442=2|" + trade, "fill BD1 1 leg sell 4 XYZ230421C00050000 @1.15 trade=72"},
      {"35=8|11=1|150=2|54=5|55=XYZ|167=CS|442=2|31=45|32=400|", "fill BD1 1 leg sell 400 XYZ @45.00"},
      {"35=UCC|11=1|54=2|20=0|" + call_50 + trade, "fill" + traded},
      {"35=UCC|11=1|54=2|20=1|" + call_50 + trade, "fill_cancelled" + traded},
      {"35=UCC|11=1|54=2|20=2|" + call_50 + trade, "fill_corrected" + traded},
      {"35=UCC|11=1|54=2|20=1|" + call_50, "malformed: tag 1003 is missing"},
  };
  for (const auto& [fields, outcome] : cases) {
    CAPTURE(fields);
    CHECK(FixLog().receive(fields) == outcome);
  }
}

TEST_CASE("a FIX report has its own time, and an order the capture's") {
  const std::string times = "52=20230315-14:00:02|60=20230315-14:00:01.000000001|";
  const std::string report = fix_message("35=8|" + to_member + times + "11=1|150=0|");
  const std::string cancel = fix_message("35=F|" + to_exchange + times + "41=1|");
  Bench bench;
  bench.fix.decode(report, {}, ten_am, bench);
  bench.fix.decode(cancel, {}, ten_am, bench);
  CHECK(bench.events.at(0).time == ten_am + Duration(1'000'000'001));
  CHECK(bench.events.at(1).time == ten_am);
  CHECK(logged_time(report) == ten_am + Duration(1'000'000'001));
  CHECK(logged_time(cancel) == ten_am + std::chrono::seconds(2));
  CHECK_FALSE(logged_time(fix_message("35=F|") + with_soh(times)));
  CHECK_FALSE(logged_time(fix_message("35=F|52=20230315-24:00:00|")));
}

TEST_CASE("a FIX message that names no product follows its order") {
  FixLog log;
  log.send("35=D|11=stock|54=1|38=5|40=1|55=XYZ|");
  log.send("35=D|11=option|54=1|38=5|40=1|" + call_50);
  CHECK(log.receive("35=8|11=stock|150=0|55=XYZ|") == "skipped: fix_other_product");
  CHECK(log.receive("35=8|11=unseen|150=0|55=XYZ|") == "skipped: fix_other_product");
  CHECK(log.receive("35=8|11=option|150=0|55=XYZ|") == "accepted BD1 option");
  CHECK(log.send("35=F|11=c1|41=stock|55=XYZ|") == "skipped: fix_other_product");
  CHECK(log.send("35=F|11=c2|41=option|55=XYZ|") == "cancel BD1 option");
}

}  // namespace tapewatch::test::order_entry
