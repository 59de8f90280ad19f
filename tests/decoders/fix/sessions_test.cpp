#include "decoders/fix/seen_numbers.hpp"
#include "tests/decoders/fix/fix_log.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test::order_entry {
namespace {

std::string cancel_with(const std::string& header) { return "35=F|" + to_exchange + header + "41=1|"; }

}  // namespace

TEST_CASE("a FIX message counts once") {
  const std::string used = "cancel BD1 1";
  const std::vector<FixCase> headers{
      {"34=5|52=20230315-14:00:00|", used},
      {"34=5|52=20230315-14:00:00.000|", "duplicate"},
      {"34=7|52=20230315-14:00:02|", used},
      {"34=5|52=20230315-14:00:03|43=Y|122=20230315-14:00:00|", "duplicate"},
      {"34=7|52=20230315-14:00:03|43=Y|", "duplicate"},
      // The original of 6 was missed, and then turns up in another file.
      {"34=6|52=20230315-14:00:03|43=Y|122=20230315-14:00:01|", used},
      {"34=6|52=20230315-14:00:04|43=Y|122=20230315-14:00:01|", "duplicate"},
      {"34=6|52=20230315-14:00:01|", "duplicate"},
      // The numbering restarts.
      {"34=1|52=20230315-15:00:00|", used},
      {"34=5|52=20230315-15:00:01|43=Y|", used},
      {"34=7|52=20230315-15:00:02|", used},
  };
  FixLog log;
  for (const auto& [header, outcome] : headers) {
    CAPTURE(header);
    CHECK(log.read(cancel_with(header)) == outcome);
  }
  CHECK(log.counts().messages == 6);
  CHECK(log.counts().duplicates == 5);
}

TEST_CASE("the two directions of a FIX session share a channel and not their numbers") {
  FixLog log;
  log.read("35=0|" + to_exchange + first_sent);
  log.read("35=0|" + to_member + first_sent);
  CHECK(log.counts().messages == 2);
  CHECK(log.read("35=F|49=FIRM2|56=EMLD|" + first_sent + "41=1|") == "cancel FIRM2 1");
  CHECK(log.ledger.accounts().channels.size() == 2);
}

TEST_CASE("a FIX order that is resent under a new number counts once") {
  const std::string terms = "54=1|38=5|40=1|" + call_50;
  FixLog log;
  log.send("35=D|11=1|" + terms);
  CHECK(log.send("35=D|97=Y|11=1|" + terms) == "duplicate");
  CHECK(log.send("35=D|97=Y|11=2|" + terms).starts_with("BD1 2"));
  // Unmarked, it is a second order with the same id, which is for the exchange to refuse.
  CHECK(log.send("35=D|11=1|" + terms).starts_with("BD1 1"));
}

TEST_CASE("a FIX report on order entry and on drop copy counts once") {
  const std::string fill = "11=1|150=1|31=1|32=5|167=OPT|";
  const std::string drop_copy = "35=8|49=EMLD|56=DROP|";
  FixLog log;
  CHECK(log.receive("35=8|17=E1|" + fill) == "fill BD1 1 5 @1.00");
  CHECK(log.read(drop_copy + "57=BD1|34=90|52=20230315-14:00:01|17=E1|" + fill) == "duplicate");
  CHECK(log.read(drop_copy + "57=BD1|34=91|52=20230315-14:00:01|17=E2|" + fill) == "fill BD1 1 5 @1.00");
  CHECK(log.read(drop_copy + "57=BD2|34=92|52=20230315-14:00:01|17=E1|" + fill) == "fill BD2 1 5 @1.00");
  CHECK(log.read(drop_copy + "57=BD1|34=93|52=20230316-14:00:01|17=E1|" + fill) == "fill BD1 1 5 @1.00");
}

TEST_CASE("legs that share an execution id are separate FIX reports") {
  const std::string leg = "35=8|11=1|17=E1|150=2|442=2|31=1|32=5|55=XYZ|200=202304|205=21|202=50|";
  FixLog log;
  CHECK(log.receive(leg + "201=1|") == "fill BD1 1 leg 5 XYZ230421C00050000 @1.00");
  CHECK(log.receive(leg + "201=0|") == "fill BD1 1 leg 5 XYZ230421P00050000 @1.00");
}

TEST_CASE("a sound FIX resend is used after a malformed original") {
  FixLog log;
  CHECK(log.read("35=F|" + to_exchange + first_sent) == "malformed: tag 41 is missing");
  CHECK(log.read(cancel_with("34=2|43=Y|52=20230315-14:00:01|")) == "cancel BD1 1");
}

TEST_CASE("a wrong FIX checksum is counted and the message is read") {
  std::string edited = fix_message(cancel_with(first_sent));
  edited.replace(edited.find("41=1"), 4, "41=22");
  FixLog log;
  CHECK(log.read_bytes(edited) == "cancel BD1 22");
  CHECK(log.counts().bad_checksums == 1);
  CHECK_THAT(log.warnings.at(0), contains("members, record 1: the FIX checksum"));
  CHECK_FALSE(log.ledger.input(0).damaged);
}

TEST_CASE("a FIX message may lack its last separator, but not its checksum") {
  const std::string whole = fix_message(cancel_with(first_sent));
  FixLog log;
  CHECK_THAT(log.read_bytes(whole.substr(0, whole.size() - 7)), contains("ends before its checksum"));
  CHECK(log.read_bytes(whole.substr(0, whole.size() - 1)) == "cancel BD1 1");
  CHECK(log.warnings.empty());
}

TEST_CASE("a FIX data field may hold separators") {
  CHECK(FixLog().send("35=F|354=14|355=a|41=9|10=000||41=1|") == "cancel BD1 1");
  CHECK(FixLog().send("35=F|95=900|96=a|41=1|").starts_with("malformed"));
}

TEST_CASE("seen sequence numbers join into runs, of which the lowest are forgotten") {
  fix::SeenNumbers numbers;
  for (std::uint64_t run = 0; run < fix::SeenNumbers::max_runs; ++run) numbers.add(run * 2 + 1);
  CHECK_FALSE(numbers.contains(4));
  numbers.add(4);
  numbers.add(9000);
  CHECK((numbers.contains(1) && numbers.contains(3) && numbers.contains(4) && numbers.contains(5)));
  numbers.add(9002);
  CHECK_FALSE(numbers.contains(1));
}

}  // namespace tapewatch::test::order_entry
