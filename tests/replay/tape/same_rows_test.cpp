#include "db/merge.hpp"
#include "decoders/capture/capture_reader.hpp"
#include "decoders/input/input_content.hpp"
#include "replay/market_snapshot.hpp"
#include "samples/simulator/simulate.hpp"
#include "samples/simulator/wire/capture_file.hpp"
#include "tests/replay/tape/taped.hpp"

// A tape gives the rows of its captures. merge_paths() checks the same of the events in every other test.

namespace tapewatch::test {
namespace {

/// Writes a capture again as files of a few packets each, which cut TCP streams and MACH seconds in two.
void rotate(const std::string& capture, const std::string& stem, int packets) {
  InputContent content(capture);
  CaptureReader reader(content);
  Packet packet;
  for (int piece = 0, left = reader.next(packet) ? 1 : 0; left > 0; ++piece) {
    encode::CaptureFile file(fmt::format("{}-{}.pcap", stem, piece));
    for (int count = 0; count < packets && left > 0; ++count, left = reader.next(packet) ? 1 : 0)
      file.write(packet.captured, packet.frame);
    file.close();
  }
}

std::string quote_in(const std::string& root, char venue, unsigned size) {
  return opra_quote(size).replace(12, 4, root).replace(0, 1, 1, venue);
}

const std::string tape_columns =
    "time,type,instrument,id,member,side,size,price,state,underlying,scope,new_id,trade_id\n";

}  // namespace

TEST_CASE_METHOD(Taped,
                 "A noisy day in rotated files gives the same rows from its tape, on any threads and shards",
                 "[slow]") {
  const Simulation day = simulate(
      {.members = 24,
       .makers = 4,
       .underlyings = 5,
       .venues = 4,
       .actions = 300,
       .episodes = 1,
       .spells = 1,
       .with_routes = true,
       .network = {.jitter = std::chrono::microseconds(800), .loss_ppm = 8000, .has_b_streams = true}},
      folder / "day");
  std::filesystem::create_directory(inputs);
  for (const ListedInput& file : list_inputs({day.files.captures}))
    rotate(file.path, inputs + "/" + std::filesystem::path(file.path).filename().string(), 1777);
  const std::string direct = replayed(inputs);
  const std::string direct_warnings = warnings;
  REQUIRE(rows(direct,
               "SELECT (SELECT count(*) FROM alerts) > 5, (SELECT count(*) FROM gaps) > 5, count(*) > 10 "
               "FROM inputs") == Rows{"1|1|1"});
  const Rows expected = all_rows(direct);

  index(500);
  std::filesystem::remove_all(inputs);
  for (const unsigned threads : {1U, 3U})
    check_same_rows(expected, replayed(tape, {.merge = {.threads = threads}}));
  CHECK(warnings == direct_warnings);

  std::vector<std::string> shards;
  for (const int shard : {0, 1, 2}) shards.push_back(replayed(tape, {.shard = {shard, 3}}));
  merge_databases(shards, folder / "merged.db", EarlierRuns::keep);
  check_same_rows(expected, folder / "merged.db");
}

TEST_CASE_METHOD(Taped, "Gaps and duplicates between files are found when their parts are read together") {
  const auto block = [](const std::string& to, std::uint32_t sequence) {
    return sent(to, {.sequence = sequence, .ms = sequence, .messages = {opra_quote(sequence)}});
  };
  // The first two files overlap in 2 and lack 4, 5 and 6. The B stream has 5.
  add("a0", pcap_file({block(line_a, 1), block(line_a, 2)}));
  add("a1", pcap_file({block(line_a, 2), block(line_a, 3)}));
  add("a2", pcap_file({block(line_a, 7)}));
  add("b", pcap_file({block(line_b, 5), block(line_b, 7)}));
  index();
  const std::string database = replayed(tape);
  CHECK(rows(database, "SELECT channel, messages, duplicates, missing FROM feed_stats") ==
        Rows{"line 1|5|2|2"});
  CHECK(rows(database, "SELECT first_sequence, count FROM gaps ORDER BY 1") == Rows{"4|1", "6|1"});
  CHECK(rows(database, "SELECT tape FROM runs") == Rows{std::filesystem::canonical(tape)});
}

TEST_CASE_METHOD(Taped, "Classes that bear on each other are replayed together", "[threads]") {
  const auto [rest, query, expected] = GENERATE(table<std::string, std::string, Rows>({
      // With no member, the id could be either order's.
      {"2023-03-15T10:00:01,order,QQQ230421C00050000,1,BD2,buy,1,1.00\n2023-03-15T10:00:02,cancel,,1\n",
       "SELECT reason FROM refused_requests",
       {"ambiguous_id"}},
      // A member's one id in two classes: both orders go, and neither class refuses the cancel.
      {"2023-03-15T10:00:01,order,QQQ230421C00050000,1,BD1,buy,1,1.00\n2023-03-15T10:00:02,cancel,,1,BD1\n",
       "SELECT count(*), (SELECT count(*) FROM refused_requests) FROM order_events WHERE event = 'cancelled'",
       {"2|0"}},
      {"2023-03-15T10:00:01,order,QQQ230421C00050000,2,BD1,buy,1,1.00\n2023-03-15T10:00:02,mass_cancel,,,BD1,"
       ",,,,,orders\n",
       "SELECT order_id FROM order_events WHERE event = 'cancelled' ORDER BY seq",
       {"1", "2"}},
      // The root's name does not show its underlying, whose halt stops its orders.
      {"2023-03-15T10:00:01,series,OLD1230421C00050000,,,,,,,IWM\n2023-03-15T10:00:02,status,,,,,,,halted,"
       "IWM\n"
       "2023-03-15T10:00:03,order,OLD1230421C00050000,3,BD1,buy,1,1.00\n2023-03-15T10:00:04,order,"
       "OLD1230421C00050000,4,BD2,sell,1,1.00\n",
       "SELECT count(*) FROM fills",
       {"0"}},
      {"2023-03-15T10:00:01.000,report,,5,BD1,,,,rejected\n2023-03-15T10:00:01.001,order,QQQ230421C00050000,"
       "5,BD1,buy,10,1.00\n",
       "SELECT kind, order_id FROM differences",
       {"unexpected_reject|5"}},
      {"2023-03-15T10:00:01,replace,,1,,,2,,,,,2\n2023-03-15T10:00:02,cancel,,2,BD1\n",
       "SELECT order_id, reason FROM order_events WHERE event = 'cancelled' ORDER BY seq",
       {"1|replaced", "2|cancel"}},
      // Only its trade id shows what the fill of an order that was not captured is in.
      {"2023-03-15T10:00:01,report,,1,BD1,buy,1,1.00,fill,,,,7\n2023-03-15T10:00:01,report,,9,BD2,sell,1,1."
       "00,fill,,,,7\n",
       "SELECT contra_member FROM fills WHERE order_id = '1'",
       {"BD2"}},
  }));
  add("orders.csv", tape_columns + "2023-03-15T10:00:00,order,IWM230421C00050000,1,BD1,buy,1,1.00\n" + rest);
  index();
  const std::string database = replayed(tape, {.merge = {.threads = 3}});
  CHECK(rows(database, query) == expected);
  check_same_rows(all_rows(replayed(inputs)), database);
}

TEST_CASE_METHOD(Taped,
                 "A quote that comes after another class has passed its time does not excuse a print") {
  // CBOE offers XYZ at 1.20 and PHLX prints 1.30. CBOE's offer goes within the race, but that packet is
  // seconds late.
  const std::string print = "XaI " + std::string(8, '\0') + "XYZ   D\x15\x17" + "A" + big_endian(500, 4) +
                            big_endian(7, 4) + "B" + big_endian(130, 4) + std::string(8, '\0');
  const std::string moved = opra_quote(2).replace(25, 2, big_endian(135, 2));
  add("opra", pcap_file({sent(line_a, {.sequence = 1, .messages = {opra_quote(1)}}),
                         sent(line_a, {.sequence = 2, .ms = 2000, .messages = {print}})}));
  std::vector<CapturedFrame> later;
  for (std::uint32_t n = 1; n <= 3; ++n)
    later.push_back(sent("224.0.204.2:45002",
                         {.sequence = n, .ms = 3800 + 200 * n, .messages = {quote_in("IWM ", 'C', n)}}));
  later.push_back(sent(line_a, 4500, OpraBlock{.sequence = 3, .ms = 2010, .messages = {moved}}.bytes()));
  add("opra-later", pcap_file(later));
  index();
  const std::string database = replayed(tape);
  CHECK(rows(database, "SELECT disposition FROM trade_throughs") == Rows{"unswept"});
  check_same_rows(all_rows(replayed(inputs)), database);
}

TEST_CASE_METHOD(Taped, "Events of one instant are numbered by underlying, however the day is replayed") {
  add("orders.csv", tape_columns +
                        "2023-03-15T10:00:00,order,QQQ230421C00050000,1,BD1,buy,1,1.00\n"
                        "2023-03-15T10:00:00,order,IWM230421C00050000,2,BD1,buy,1,1.00\n"
                        "2023-03-15T10:00:01,order,AAA230421C00050000,3,BD1,buy,1,1.00\n");
  index();
  for (const std::string& what : {inputs, tape}) {
    CHECK(rows(replayed(what, {.merge = {.threads = 2}}),
               "SELECT seq, order_id, event FROM order_events ORDER BY seq") ==
          Rows{"1|2|accepted", "2|2|posted", "3|1|accepted", "4|1|posted", "5|3|accepted", "6|3|posted"});
  }
}

TEST_CASE_METHOD(Taped, "A replay of one class reads only its own blocks, and counts the rest") {
  add("opra", pcap_file({sent(line_a, {.messages = {quote_in("IWM ", 'C', 1), quote_in("QQQ ", 'C', 2),
                                                    quote_in("QQQ ", 'C', 3)}})}));
  index();
  const std::string path = files_of(tape::FileKind::part).at(0);
  const tape::Part part(std::make_shared<tape::TapeFile>(path));
  const tape::Chunk second_root =
      part.file->read(part.footer.lanes.at(0).slices.at(0).directory, tape::read_directory).at(1).block;
  folder.write(path, read_file(path).replace(second_root.offset, second_root.bytes, second_root.bytes, '?'));

  CHECK(rows(replayed(tape, {.underlyings = {"IWM"}}), "SELECT reason, count, first_record FROM skipped") ==
        Rows{"other_underlying|2|1"});
  // Of four shards, IWM is in the second and QQQ in the third.
  CHECK_NOTHROW(replayed(tape, {.shard = {1, 4}}));
  CHECK_THROWS_WITH(replayed(tape, {.shard = {2, 4}}),
                    contains(path + ", byte " + std::to_string(second_root.offset)));
}

TEST_CASE_METHOD(Taped, "The market at an instant has each venue's last quote, however far back it is") {
  // BOX quotes once, at the start. CBOE quotes every millisecond, with that as its size, and its B copy of 30
  // is late.
  std::vector<CapturedFrame> frames{
      sent(line_a, {.sequence = 1, .ms = 1, .messages = {quote_in("XYZ ", 'B', 999)}})};
  for (std::uint32_t n = 2; n <= 60; ++n) {
    const OpraBlock block{.sequence = n, .ms = n, .messages = {opra_quote(n)}};
    if (n != 30) frames.push_back(sent(line_a, block));
    if (n == 32)
      frames.push_back(
          sent(line_b, 32, OpraBlock{.sequence = 30, .ms = 30, .messages = {opra_quote(30)}}.bytes()));
  }
  add("opra", pcap_file(frames));
  index(4);
  for (const std::int64_t ms : {2, 9, 29, 30, 31, 32, 33, 60}) {
    Ledger ledger;
    const Timestamp at = Timestamp(std::chrono::seconds(ten_am)) + Milliseconds(ms);
    Sizes sizes;
    const MarketSnapshot market = snapshot_market({.inputs = {tape}, .until = at}, settings, ledger,
                                                  parse_instrument("XYZ230421C00050000"));
    for (const VenueQuote& quote : market.legs.at(0).quotes) sizes.push_back(quote.sides.bid->size);
    CHECK(sizes == Sizes{999, ms});
  }
}

TEST_CASE_METHOD(Taped, "A vendor's quotes are filed in the splice, and judged as from their file") {
  add("quotes.csv",
      "ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,sequence_number,sip_timestamp\n"
      "O:XYZ230421C00050000,302,1.10,20,301,1.00,10,1,1678888800000000123\n"
      "O:IWM230421C00050000,302,2.105,20,301,2.00,10,2,1678888801000000123\n");
  add("trades.csv",
      "time,type,instrument,venue,price,size,condition\n2023-03-15T10:00:02,trade,XYZ230421C00050000,PHLX,1."
      "20,5,I\n");
  index();
  const std::string database = replayed(tape);
  CHECK(rows(database, "SELECT venue, printf('%.2f', away_price), away_size FROM trade_throughs") ==
        Rows{"PHLX|1.10|20"});
  check_same_rows(all_rows(replayed(inputs)), database);
}

}  // namespace tapewatch::test
