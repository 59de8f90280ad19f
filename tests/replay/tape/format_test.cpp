#include "tests/replay/tape/taped.hpp"

// format_1/ is a tape as format 1 was released, and is never edited or made again. Its capture had five
// blocks of OPRA's line 1: the first on both streams, the second only on B, then a gap of two, a quote and an
// end of day.

namespace tapewatch::test {

TEST_CASE_METHOD(Taped, "A tape of format 1 gives its inputs' events and accounts") {
  std::filesystem::copy("tests/replay/tape/format_1", tape);
  struct Quotes : FeedSink {
    void on_event(Event&& event) override {
      const auto* quote = std::get_if<Quote>(&event.body);
      if (quote == nullptr) return;
      const auto& [bid, ask] = quote->sides;
      lines.push_back(fmt::format("{} {} {} {} {}x{} {}x{} '{}'", epoch_ns(event.time) % 1'000'000'000,
                                  event.source.record, to_string(quote->instrument), to_string(*quote->venue),
                                  to_string(bid->price), bid->size, to_string(ask->price), ask->size,
                                  quote->condition));
    }
    Rows lines;
  } quotes;
  Ledger ledger;
  merge_inputs_or_tapes({.inputs = {tape}}, settings, ledger, quotes);
  CHECK(quotes.lines == Rows{"1001 1 XYZ230421C00050000 CBOE 1.15x10 1.20x20 ' '",
                             "1001 1 ABCDE230421P04000500 BOX 12.3456x70000 13.00x3 ' '",
                             "2002 3 XYZ230421C00050000 CBOE 1.10x300 1.25x1 'F'",
                             "3003 4 XYZ230421C00052500 C2 0.00x0 0.05x9 ' '"});

  const std::string database = replayed(tape);
  CHECK(rows(database,
             "SELECT path, substr(sha256, 1, 8), bytes, format, records, records_duplicated FROM inputs") ==
        Rows{"captures/opra.pcap|191e6739|720|pcap|5|1",
             "captures/orders.csv.gz|05ef0bab|114|CSV events, gzip|1|0"});
  CHECK(
      rows(
          database,
          "SELECT messages, duplicates, missing, first_sequence FROM feed_stats JOIN gaps USING (channel)") ==
      Rows{"6|3|2|5"});
  CHECK(rows(database, "SELECT venue, prints, contracts FROM print_counts") == Rows{"PHLX|1|7"});
  CHECK(rows(database, "SELECT order_id, member, size, record FROM orders") == Rows{"1|BD1|5|2"});
}

}  // namespace tapewatch::test
