#include "tests/decoders/mei/mei_packets.hpp"
#include "tests/decoders/tcp/tap.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::test::order_entry {

TEST_CASE("unrelated TCP is skipped quietly, holes and all") {
  const std::string opening = GENERATE(std::string("hello"), "HTTP/1.1 200 OK\r\n\r\n" + numbered_cancel(1),
                                       mei_login("MEO1.0  ") + mei_equote());
  Tap tap;
  tap.syn();
  tap.send(0, opening);
  tap.send(5000, "and more");
  CHECK(tap.finish() == "0 used, 0 duplicate, 3 skipped");
  CHECK(tap.skips() == Lines{"record tcp_no_payload 1", "record tcp_not_order_entry 2"});
  CHECK(tap.events.empty());
  CHECK(tap.warnings.empty());
  CHECK(tap.ledger.accounts().gaps.empty());
}

TEST_CASE("both directions of an MEI connection share a channel") {
  Tap tap;
  tap.syn();
  tap.send(0, mei_login() + mei_equote("C "));
  std::swap(tap.from, tap.to);
  tap.syn();
  tap.send(0, mei_login_answer());
  tap.send(13, mei_execution("Q"));
  CHECK(tap.finish() == "3 used, 0 duplicate, 2 skipped");
  CHECK(tap.lines() == Lines{"cancel MM1 257", "fill MM1 sell 3 product:7 @1.18 trade=72 auction=9"});
  CHECK(tap.counts().messages == 2);
  CHECK(tap.ledger.name_of(tap.events.at(1).channel) == "10.0.0.1:40000-10.0.0.2:9878");
  CHECK(tap.warnings.empty());
}

TEST_CASE("MEI is picked up at the next message from any byte of the one before") {
  const std::string stream = mei_equote("NA") + mei_equote("C ");
  for (std::size_t start = 1; start <= 48; ++start) {
    CAPTURE(start);
    Tap midstream;
    midstream.send(start, stream.substr(start));
    midstream.finish();
    CHECK(midstream.lines() == Lines{"cancel MM1 257"});

    Tap holed;
    holed.send(0, mei_login());
    holed.send(38 + start, stream.substr(start));
    holed.finish();
    CHECK(holed.lines() == Lines{"gap of " + std::to_string(start) + " from byte 39", "cancel MM1 257"});
  }
}

TEST_CASE("a FIX message over TCP ends at its checksum when its body length is wrong") {
  const std::string stated = GENERATE("9=12", "9=99", "9=99999999999999999999");
  const std::string edited = numbered_cancel(1).replace(10, 4, stated);
  Tap tap;
  tap.syn();
  tap.send(0, edited);
  CHECK(tap.lines() == Lines{"cancel BD1 1"});
  tap.send(edited.size(), numbered_cancel(2));
  CHECK(tap.events.size() == 2);
  CHECK(tap.counts().bad_checksums == 1);
}

TEST_CASE("a checksum inside a FIX data field does not end the message") {
  const std::string message = fix_message("35=F|49=BD1|56=EMLD|95=9|96=a|10=000||41=1|");
  Tap tap;
  tap.syn();
  for (std::size_t position = 0; position < message.size(); ++position)
    tap.send(position, message.substr(position, 1));
  CHECK(tap.lines() == Lines{"cancel BD1 1"});
  CHECK(tap.warnings.empty());
}

TEST_CASE("what is not a FIX message in a FIX stream damages the input and hides nothing") {
  const std::string between =
      GENERATE(std::string("noise"), numbered_cancel(2).substr(0, 40), fix_message("35=F|49=BD1|56=EMLD|"),
               fix_message("35=F|58=" + std::string(70'000, 'x') + "|"));
  Tap tap;
  tap.syn();
  tap.send(0, numbered_cancel(1) + between + numbered_cancel(3));
  CHECK(tap.lines() == Lines{"cancel BD1 1", "cancel BD1 3"});
  CHECK(tap.counts().malformed == 1);
  CHECK(tap.ledger.input(0).damaged);
}

TEST_CASE("a SesM packet of no length is malformed, and decoding resumes") {
  Tap tap;
  tap.syn();
  tap.send(0, mei_login() + zeros(5) + mei_equote("C "));
  CHECK(tap.lines() == Lines{"cancel MM1 257"});
  CHECK(tap.counts().malformed == 1);
  CHECK_THAT(tap.warnings.at(0), contains("starts no whole SesM packet"));
}

}  // namespace tapewatch::test::order_entry
