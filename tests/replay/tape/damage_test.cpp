#include "replay/tape/index.hpp"
#include "tests/replay/tape/taped.hpp"

namespace tapewatch::test {
namespace {

struct SmallTape : Taped {
  SmallTape() {
    add("opra", pcap_file({sent(line_a, {.messages = {opra_quote(1), opra_quote(2)}}),
                           sent("239.1.1.1:5000", 1, mach_packet(1, mach_second(0)))}));
    add("orders.csv",
        "time,type,instrument,id,member,side,size,price\n2023-03-15T10:00:01,order,XYZ230421C00050000,1,BD1,"
        "buy,1,1.00\n");
    add_all();
    part = files_of(tape::FileKind::part).at(0);
  }

  std::vector<IndexedInput> add_all() {
    Ledger ledger([&](const std::string& warning) { warnings += warning; });
    return add_to_tape({.inputs = {inputs}}, tape, settings, ledger);
  }

  /// The sizes of the bids that it holds, or else what is wrong with it.
  std::string decoded() const {
    struct Bids : FeedSink {
      void on_event(Event&& event) override {
        const auto* quote = std::get_if<Quote>(&event.body);
        text += fmt::format("{} {};", epoch_ns(event.time) % 10'000'000'000,
                            quote != nullptr ? quote->sides.bid->size : 0);
      }
      std::string text;
    } bids;
    try {
      Ledger ledger;
      merge_inputs_or_tapes({.inputs = {tape}}, settings, ledger, bids);
      return bids.text;
    } catch (const Error& error) {
      return error.what();
    }
  }

  const std::string sound = "0 1;0 2;1000000000 0;";
  std::string part;
};

}  // namespace

TEST_CASE_METHOD(SmallTape, "A part with any byte changed is named, unless the byte carries nothing",
                 "[slow]") {
  std::size_t refusals = 0;
  std::size_t tries = 0;
  for (const std::string& path : files_of(tape::FileKind::part)) {
    const std::string whole = read_file(path);
    for (std::size_t at = 0; at < whole.size(); ++at, ++tries) {
      std::string changed = whole;
      changed[at] = static_cast<char>(changed[at] ^ 1 << at % 8);
      folder.write(path, changed);
      const std::string result = decoded();
      CAPTURE(path, at, result);
      if (result == sound) continue;
      REQUIRE(result.starts_with(path));
      ++refusals;
    }
    folder.write(path, whole);
  }
  CHECK(refusals > tries * 9 / 10);
}

TEST_CASE_METHOD(SmallTape, "A damaged or newer tape is refused by name, and indexing again mends it") {
  REQUIRE(decoded() == sound);
  const std::string whole = read_file(part);

  SECTION("cut off") {
    // The part holds its input's path, so its size differs in each pass.
    const std::vector<std::size_t> lengths{0, 10, whole.size() / 2, whole.size() - 1};
    folder.write(part, whole.substr(0, lengths[GENERATE(0U, 1U, 2U, 3U)]));
    CHECK_THROWS_WITH(replayed(tape), contains(part + ", byte ") && contains("the tape is damaged"));
  }
  SECTION("gone") {
    std::filesystem::remove(part);
    CHECK_THROWS_WITH(replayed(tape), contains("its part for " + inputs) && contains("is missing"));
  }
  SECTION("newer") {
    folder.write(part, std::string(whole).replace(17, 1, "\x02"));
    CHECK_THROWS_WITH(replayed(tape),
                      part + ": written by a newer tapewatch (tape format 2; this one reads up to 1)");
    CHECK_THROWS_WITH(add_all(), contains("newer tapewatch"));
    folder.write(part, whole);
  }
  SECTION("in its splice") {
    const std::string splice = files_of(tape::FileKind::splice).at(0);
    folder.write(splice, read_file(splice).replace(30, 4, "????"));
    CHECK_THROWS_WITH(replayed(tape), contains(splice + ", byte ") && contains("delete this splice"));
    std::filesystem::remove(splice);
  }
  add_all();
  CHECK(decoded() == sound);
  CHECK(rows(replayed(tape), "SELECT count(*) FROM orders") == Rows{"1"});
}

TEST_CASE_METHOD(SmallTape,
                 "Indexing a file twice adds nothing, even if it has moved, but a copy is another input") {
  const std::string before = read_file(part);
  for (const IndexedInput& input : add_all()) CHECK_FALSE(input.is_new);
  CHECK(read_file(part) == before);
  std::filesystem::rename(inputs + "/opra", inputs + "/moved");
  for (const IndexedInput& input : add_all()) CHECK_FALSE(input.is_new);
  CHECK(list_inputs({tape}).size() == 3);
  CHECK(rows(replayed(tape), "SELECT path FROM inputs WHERE format = 'pcap'") == Rows{inputs + "/moved"});

  add("copy.csv", read_file(inputs + "/orders.csv"));
  add_all();
  CHECK(decoded() == sound);
  CHECK(rows(replayed(tape), "SELECT messages, duplicates FROM feed_stats WHERE feed = 'events'") ==
        Rows{"1|1"});
}

TEST_CASE_METHOD(SmallTape, "A tape is read under the settings of its reader, but only with its own filter") {
  settings.input.clock_offsets["orders.csv"] = std::chrono::seconds(1);
  CHECK(rows(replayed(tape), "SELECT substr(time_et, 12, 8) FROM orders") == Rows{"10:00:02"});
  settings.input.filter = "udp port 45001";
  CHECK_THROWS_WITH(
      replayed(tape),
      contains("was indexed with no filter, so it cannot be read with the filter 'udp port 45001'"));
  add("more", pcap_file({}));
  CHECK_THROWS_AS(add_all(), UsageError);
  CHECK(files_of(tape::FileKind::part).size() == 2);
}

TEST_CASE_METHOD(SmallTape, "A file that has changed under its name is warned of") {
  add("orders.csv", "time,type,id,member\n2023-03-15T10:00:02,cancel,1,BD1\n");
  add_all();
  replayed(tape);
  CHECK_THAT(warnings, contains("orders.csv: two different files were indexed under this path"));
  CHECK(files_of(tape::FileKind::splice).size() == 1);
}

TEST_CASE_METHOD(SmallTape, "A capture that no replay could read does not stay on the tape") {
  add("strange", pcap_file({{0, "frame"}}, {.link_type = 147}));
  CHECK_THROWS_WITH(add_all(), contains("strange: its link type"));
  CHECK(decoded() == sound);
}

}  // namespace tapewatch::test
