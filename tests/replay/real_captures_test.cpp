#include "tests/replay/merged.hpp"

// Third-party captures. The expected figures are those published with them.

namespace tapewatch::test {

TEST_CASE("Real OPRA packets decode whole", "[reference]") {
  const auto [file, counts] =
      GENERATE(table<std::string, std::string>({{"opra-long-quote", "1 0 0 0"},
                                                {"opra-short-quote", "1 0 0 0"},
                                                {"opra-admin", "1 0 0 0"},
                                                {"opra-control", "1 0 0 0"},
                                                {"opra-spy-2023-08-22", "13 0 0 0"}}));
  const auto path = reference_data("real/" + file + ".pcap");
  if (!path) return;
  const Merged merged = merge_paths({*path});
  CHECK(merged.counts() == counts);
  CHECK(merged.warnings.empty());
}

TEST_CASE("A real OPRA long quote has its terms and prices", "[reference]") {
  const auto path = reference_data("real/opra-long-quote.pcap");
  if (!path) return;
  CHECK(merge_paths({*path}).bodies<Quote>().at(0).instrument == parse_instrument("AMZN240119C00165250"));
  CHECK(merge_paths({*path}).bodies<Quote>().at(0).sides == Bbo{Level{61_cents, 239}, Level{63_cents, 495}});
}

TEST_CASE("A minute of real ToM decodes whole", "[reference]") {
  const auto path = reference_data("real/miax-tom-2016-10-18.pcap");
  if (!path) return;
  const Merged merged = merge_paths({*path});
  CHECK(merged.counts() == "50892 0 0 0");
  CHECK(merged.bodies<Trade>().size() == 15);
  CHECK(merged.warnings.empty());
}

TEST_CASE("Real cToM from 2016 decodes whole, across its restarts and test sessions", "[reference]") {
  const auto path = reference_data("real/miax-ctom-2016-03-04.pcap");
  if (!path) return;
  const Merged merged = merge_paths({*path});
  CHECK(merged.counts() == "10361 0 0 0");
  CHECK(merged.bodies<Trade>().size() == 23);
  for (const Event& event : merged.events) {
    if (std::holds_alternative<Trade>(event.body)) CHECK(event.session == Session::test);
  }
}

}  // namespace tapewatch::test
