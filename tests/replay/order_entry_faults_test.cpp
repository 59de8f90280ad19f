#include <fmt/core.h>

#include "replay/replay.hpp"
#include "samples/simulator/wire/frames.hpp"
#include "tests/replay/merged.hpp"
#include "tests/replay/written_flow.hpp"
#include "tests/support/catch.hpp"

// What rejects, corrections and mass cancels do to a replay.

namespace tapewatch::test {
namespace {

/// A FIX log of BD1's, a message a second from 10:00:01, beside an Emerald market of 1.00 by 1.20.
class LoggedSession {
 public:
  void send(const std::string& type, const std::string& fields, const std::string& session = "S1") {
    add(type, "49=" + session + "|50=BD1|56=EMLD|", fields);
  }
  void receive(const std::string& type, const std::string& fields) {
    add(type, "49=EMLD|56=S1|57=BD1|", fields);
  }
  /// In the same second as the last message.
  void answer(const std::string& type, const std::string& fields) {
    --second_;
    receive(type, fields);
  }
  void buy(const std::string& id, const std::string& price, const std::string& session = "S1") {
    send("D", "11=" + id + "|54=1|38=10|44=" + price + "|55=XYZ   230421C00050000", session);
  }

  Rows select(const std::string& query) {
    if (!std::exchange(is_replayed_, true)) {
      const std::string market =
          "time,type,instrument,venue,bid,bid_size,ask,ask_size\n2023-03-15T10:00:00,quote,"
          "XYZ230421C00050000,EMERALD,1.00,50,1.20,50\n2023-03-15T10:01:00,quote,ABC230421C00050000,CBOE,,,,"
          "\n";
      Ledger ledger;
      replay({.merge = {.inputs = {folder_.write("log", log_), folder_.write("market", market)}},
              .database = folder_ / "db"},
             {}, ledger);
    }
    return rows(folder_ / "db", "SELECT " + query);
  }

 private:
  void add(const std::string& type, const std::string& header, const std::string& fields) {
    log_ += fmt::format("8=FIX.4.2|35={}|{}34={}|52=20230315-14:00:{:02}|{}|10=000|\n", type, header,
                        ++sequence_, ++second_, fields);
  }

  TempFolder folder_;
  std::string log_;
  int sequence_ = 0;
  int second_ = 0;
  bool is_replayed_ = false;
};

const std::string filled_at_120 = "11=A|20=0|150=2|17=E1|31=1.20|32=10";

}  // namespace

TEST_CASE_METHOD(LoggedSession, "An order that a business or session reject names never trades") {
  const auto [type, fields] =
      GENERATE(table<std::string, std::string>({{"j", "379=A"}, {"j", "45=1"}, {"3", "45=1|58=bad"}}));
  buy("A", "1.20");
  GENERATE(true, false) ? answer(type, fields) : receive(type, fields);
  CHECK(select("count(*) FROM fills") == Rows{"0"});
}

TEST_CASE_METHOD(LoggedSession,
                 "A reject of some other type of message leaves the order of that number alone") {
  buy("A", "1.20");
  answer("3", "45=1|372=A");
  CHECK(select("count(*) FROM fills") == Rows{"1"});
}

TEST_CASE_METHOD(LoggedSession, "A reject may name a cross by its own id") {
  send("s", "548=X|549=4|38=5|44=1.10|55=XYZ230421C00050000|552=2|54=1|11=A|204=0|54=2|11=B|204=0");
  SECTION("unrefused") { CHECK(select("count(*) FROM fills") == Rows{"2"}); }
  SECTION("refused") {
    answer("j", "379=X");
    CHECK(select("count(*) FROM fills") == Rows{"0"});
  }
}

TEST_CASE_METHOD(LoggedSession, "A replace that a cancel reject names has no effect") {
  buy("A", "1.10");
  send("G", "11=X|41=A|44=1.20");
  answer("9", "11=X|41=A|434=2");
  CHECK(select("order_id, price FROM orders") == Rows{"A|1.1"});
}

TEST_CASE("The exchange's cancel of a standing quote takes that side off the book") {
  const WrittenFlow flow(R"(
    10:00:00 mm_quote member=MM1 instrument=A bid=3.00 bid_size=5 ask=3.20 ask_size=5
    10:00:01 report member=MM1 instrument=A state=cancelled side=sell
    10:00:02 order id=1 member=BD1 instrument=A side=buy size=1 price=3.20 tif=ioc
    10:00:03 mm_quote member=MM1 instrument=A bid=3.00 bid_size=5 ask=3.20 ask_size=5
    10:00:04 order id=2 member=BD1 instrument=A side=buy size=1 price=3.20 tif=ioc)");
  CHECK(flow.select("order_id FROM fills WHERE member = 'BD1'") == Rows{"2"});
}

TEST_CASE_METHOD(LoggedSession,
                 "A cancel, replace or mass cancel that is refused leaves its order as it was") {
  const auto [type, fields] = GENERATE(table<std::string, std::string>(
      {{"F", "11=X|41=A"}, {"G", "11=X|41=A|44=1.20"}, {"F", "11=X|9100=31"}}));
  buy("A", "1.10");
  send(type, fields);
  answer("j", GENERATE("379=X", "45=2"));
  CHECK(select("event FROM order_events WHERE event != 'expired' ORDER BY seq") ==
        Rows{"accepted", "posted"});
}

TEST_CASE_METHOD(LoggedSession, "A mass cancel spares another session's orders") {
  buy("A", "1.10");
  buy("B", "1.10", "S2");
  send("F", GENERATE("11=X|9100=31", "11=X|9100=34|55=XYZ", "11=X|9100=37"));
  CHECK(select("order_id FROM order_events WHERE event = 'cancelled'") == Rows{"A"});
}

TEST_CASE_METHOD(LoggedSession,
                 "A correction finds its fill by tag 19 or 1126, and a cancel finds the correction") {
  const auto [fill, correction, cancel, trade_id] =
      GENERATE(table<std::string, std::string, std::string, std::string>(
          {{"", "19=E1", "19=E2", "E1"},
           {"|1003=5", "19=E1", "19=E2", "5"},
           {"|1003=5", "1003=6|1126=5", "1003=6", "6"}}));
  buy("A", "1.20");
  answer("8", filled_at_120 + fill);
  receive("UCC", "11=A|20=2|17=E2|31=1.19|32=10|" + correction);
  SECTION("corrected") { CHECK(select("price, size FROM fills") == Rows{"1.19|10"}); }
  SECTION("and cancelled") {
    receive("UCC", "11=A|20=1|17=E3|" + cancel);
    CHECK(select("count(*) FROM fills") == Rows{"0"});
    CHECK(select("price FROM cancelled_fills ORDER BY time_ns") == Rows{"1.2", "1.19"});
    CHECK(select("trade_id FROM cancelled_fills WHERE price = 1.19") == Rows{trade_id});
  }
}

TEST_CASE_METHOD(LoggedSession,
                 "A change of clearing details cancels nothing, though it may renumber the trade") {
  buy("A", "1.20");
  answer("8", filled_at_120 + "|1003=5");
  receive("UCC", "11=A|20=2|17=E2|31=1.20|32=10|1003=6|1126=5|9020=" + std::to_string(GENERATE(3, 4, 5)));
  SECTION("alone") { CHECK(select("count(*) FROM cancelled_fills") == Rows{"0"}); }
  SECTION("and then a cancel") {
    receive("UCC", "11=A|20=1|17=E3|1003=6");
    CHECK(select("count(*) FROM fills") == Rows{"0"});
  }
}

TEST_CASE_METHOD(LoggedSession, "A fill that the exchange routed to another venue is not its own") {
  buy("A", "1.10");
  answer("8", "11=A|20=0|150=1|17=E1|31=1.10|32=4|207=XCBO");
  send("F", "11=X|41=A");
  CHECK(select("count(*) FROM fills") == Rows{"0"});
  CHECK(select("reason, detail FROM unlinked") == Rows{"filled_at_other_venue|4 at 1.10 on CBOE"});
  CHECK(select("size FROM order_events WHERE event = 'cancelled'") == Rows{"6"});
}

TEST_CASE("In a capture, a reject withdraws a cancel that is still inside the reorder window") {
  const auto [delay_ms, cancels] = GENERATE(table<std::int64_t, std::size_t>({{60, 0}, {500, 1}}));
  encode::TcpConnection connection({{10, 0, 0, 1}, 4000}, {{10, 0, 0, 2}, 9000});
  const auto frame = [&](encode::Party sender, std::string fields) {
    std::ranges::replace(fields, '|', '\1');
    return connection.data(sender,
                           "8=FIX.4.2\1"
                           "9=" +
                               std::to_string(fields.size()) + "\1" + fields + "10=000\1");
  };
  const Merged merged =
      merge_frames({{0, frame(encode::Party::member, "35=F|49=S1|56=EMLD|34=2|11=X|41=A|")},
                    {delay_ms, frame(encode::Party::exchange, "35=3|49=EMLD|56=S1|34=2|45=2|")}});
  CHECK(merged.bodies<Cancel>().size() == cancels);
}

TEST_CASE("A mass cancel can pick out standing quotes by their mask") {
  const WrittenFlow flow(R"(
    10:00:00 mm_quote member=MM1 instrument=A bid=3.00 bid_size=5 ask=3.20 ask_size=5 mask=3
    10:00:00 mm_quote member=MM1 instrument=B bid=1.00 bid_size=5 ask=1.20 ask_size=5 mask=4
    10:00:01 mass_cancel member=MM1 scope=standing_quotes mask=2
    10:00:02 order id=1 member=BD1 instrument=A side=buy size=1 price=3.20
    10:00:02 order id=2 member=BD1 instrument=B side=buy size=1 price=1.20)");
  CHECK(flow.select("order_id FROM fills WHERE member = 'BD1'") == Rows{"2"});
}

TEST_CASE("A stock's resumption ends only a halt that the stock began, however its ticker is spelt") {
  const auto [first, fills] = GENERATE(table<std::string, std::string>({{"cts", "1"}, {"tom", "0"}}));
  const WrittenFlow flow(R"(
    10:00:00 status underlying=BRK/B state=halted feed=)" +
                         first + R"(
    10:00:01 status underlying=BRK.B state=halted feed=cts
    10:00:02 status underlying=BRK.B state=open feed=cts
    10:00:03 quote instrument=BRKB230421C00300000 venue=EMERALD bid=1.00 bid_size=5 ask=1.20 ask_size=5
    10:00:04 order id=1 member=BD1 instrument=BRK.B230421C00300000 side=buy size=1 price=1.20 tif=ioc)");
  CHECK(flow.select("count(*) FROM fills") == Rows{fills});
}

}  // namespace tapewatch::test
