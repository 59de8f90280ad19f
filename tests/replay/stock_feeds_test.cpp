#include <numeric>

#include "tests/replay/merged.hpp"

// The messages are laid out by hand from CQS 2.10a, CTS 2.11b and UQDF 3.0c.

namespace tapewatch::test {
namespace {

const std::string cqs_a = "224.0.203.1:45001";
const std::string cqs_b = "224.0.203.129:45001";
const std::string uqdf_a = "233.46.176.16:55630";

std::string dollars(double price) { return big_endian(static_cast<std::uint64_t>(price * 4) * 250'000, 8); }

std::string cta_message(const std::string& type, const std::string& body) {
  return big_endian(26 + body.size(), 2) + type + "N" + std::string(21, '\0') + body;
}

std::string cta_block(char feed, std::uint32_t sequence, const std::string& message,
                      std::uint32_t second = ten_am) {
  std::string block = '\2' + big_endian(20 + message.size(), 2) + feed + 'O' + big_endian(sequence, 4) +
                      '\1' + big_endian(second, 4) + std::string(6, '\0') + message;
  const unsigned sum = std::accumulate(block.begin(), block.end(), 0U, [](unsigned total, char c) {
    return total + static_cast<unsigned char>(c);
  });
  return block.replace(18, 2, big_endian(sum, 2));
}

/// 50.00 for 3 by 50.25 for 4.
std::string cqs_long_quote(char status, char short_sale, const std::string& nbbo) {
  return cta_message("QL", "BRK.B      0R" + std::string(1, status) + dollars(50) + big_endian(3, 4) +
                               dollars(50.25) + big_endian(4, 4) + std::string(16, ' ') + short_sale +
                               "N0   " + nbbo);
}

std::string cts_status(char status, char short_sale) {
  return cta_message("TS", "BRK.B      0" + dollars(50) + dollars(55) + dollars(45) + std::string(8, '\0') +
                               status + ' ' + short_sale + "N0 ");
}

std::string uqdf_packet(std::uint64_t sequence, const std::vector<std::string>& messages) {
  std::string packet = "000007527Q" + big_endian(sequence, 8) + big_endian(messages.size(), 2);
  for (const std::string& each : messages) {
    const std::string message = "1" + each.substr(0, 2) + "Q " +
                                big_endian(std::uint64_t{ten_am} * 1'000'000'000, 8) + std::string(16, '\0') +
                                each.substr(2);
    packet += big_endian(message.size(), 2) + message;
  }
  return packet;
}

/// 50.00 for 3 by 50.25 for 4.
const std::string two_short_levels = from_hex("1388 0003 13a1 0004");
const Bbo own_market{Level{5000_cents, 300}, Level{5025_cents, 400}};
const Bbo appended_market{Level{5010_cents, 500}, Level{5020_cents, 600}};
const std::string short_appendages = "K" + from_hex("1392 0005") + "Z" + from_hex("139c 0006");

std::vector<EventBody> bodies_of(const std::string& to, const std::string& datagram) {
  const Merged merged = merge_frames({sent(to, 0, datagram)});
  CHECK(merged.warnings.empty());
  std::vector<EventBody> bodies;
  bodies.reserve(merged.events.size());
  for (const Event& event : merged.events) bodies.push_back(event.body);
  return bodies;
}

}  // namespace

TEST_CASE("CQS and CTS give the NBBO, bands, halts and the short-sale restriction") {
  const auto best = [](const Bbo& sides) { return Quote{Stock{"BRK.B"}, std::nullopt, sides}; };
  const std::string long_appendages = "KR" + from_hex("0000000002fc7720 00000005") + "    ZR" +
                                      from_hex("0000000002fdfdc0 00000006") + "    ";
  const auto [feed, message, expected] = GENERATE_COPY(table<char, std::string, std::vector<EventBody>>({
      {'Q', cqs_long_quote(' ', ' ', "A"), {}},
      {'Q', cqs_long_quote(' ', ' ', "G"), {best(own_market)}},
      {'Q', cqs_long_quote(' ', ' ', "O"), {best({})}},
      {'Q', cqs_long_quote(' ', ' ', "T" + short_appendages), {best(appended_market)}},
      {'Q', cqs_long_quote(' ', ' ', "U" + long_appendages), {best(appended_market)}},
      {'Q', cta_message("QQ", "BRK.B" + two_short_levels + "NG"), {best(own_market)}},
      {'Q',
       cta_message("QS", cqs_long_quote(' ', ' ', "").substr(26, 38) + std::string(55, ' ') + "G"),
       {best(own_market)}},
      {'Q', cqs_long_quote('0', ' ', "G"), {Status{"BRK.B", {}, {}, 5000_cents, 5025_cents}}},
      {'Q', cqs_long_quote('M', 'E', "A"), {Status{"BRK.B", TradingState::halted, true}}},
      {'T', cts_status('2', ' '), {Status{"BRK.B", TradingState::halted, false}}},
      {'T', cts_status('3', 'C'), {Status{"BRK.B", TradingState::open, true}}},
      {'T', cts_status('F', 'D'), {Status{"BRK.B", {}, false, 4500_cents, 5500_cents}}},
  }));
  CHECK(bodies_of(cqs_a, cta_block(feed, 1, message)) == expected);
}

TEST_CASE("UQDF gives the same, before and after its odd lots") {
  const auto best = [](const Bbo& sides) { return Quote{Stock{"AMZN"}, std::nullopt, sides}; };
  const std::string long_form = std::string(8, '\0') + "AMZN       " + dollars(50) + big_endian(3, 4) +
                                dollars(50.25) + big_endian(4, 4) + "R   ";
  const std::string odd_lots = "00" + big_endian(0, 2);
  const auto [message, expected] = GENERATE_COPY(table<std::string, std::vector<EventBody>>({
      {"QEAMZN " + two_short_levels + "R   0A", {}},
      {"QEAMZN " + two_short_levels + "R   1A", {best({})}},
      {"QEAMZN " + two_short_levels + "R   2AR" + short_appendages, {best(appended_market)}},
      {"QCAMZN " + two_short_levels + "R   2A" + odd_lots + "R" + short_appendages, {best(appended_market)}},
      {"QF" + long_form + "4A ", {best(own_market)}},
      {"QD" + long_form + "2A " + odd_lots + "R" + short_appendages, {best(appended_market)}},
      {"APAMZN       C" + std::string(8, '\0') + dollars(45) + dollars(55),
       {Status{"AMZN", {}, {}, 4500_cents, 5500_cents}}},
      {"APAMZN       D" + std::string(8, '\0') + dollars(45) + dollars(55),
       {Status{"AMZN", {}, {}, Price{}, Price{}}}},
      {"AHAMZN       Q", {Status{"AMZN", TradingState::halted}}},
      {"AHAMZN       T", {Status{"AMZN", TradingState::open}}},
      {"AVAMZN       1", {Status{"AMZN", {}, true}}},
  }));
  CHECK(bodies_of(uqdf_a, uqdf_packet(1, {message})) == expected);
}

TEST_CASE("A stock's sizes are shares from 2025-11-03") {
  constexpr std::uint32_t ten_am_that_day = 1'762'182'000;
  const Merged merged =
      merge_frames({sent(cqs_a, 0, cta_block('Q', 1, cqs_long_quote(' ', ' ', "G"), ten_am_that_day))});
  CHECK(merged.quotes() == Sizes{3});
}

TEST_CASE("A stock feed's two streams are one line, apart from OPRA's on the same port") {
  const auto block = [](std::uint32_t sequence) {
    return cta_block('Q', sequence, cqs_long_quote(' ', ' ', "G"));
  };
  const std::string quote = "QEAMZN " + two_short_levels + "R   4A";
  const Merged merged = merge_frames(
      {sent(cqs_a, 0, block(1)), sent(cqs_b, 0, block(2)), sent(cqs_a, 0, block(2)), sent(cqs_b, 0, block(4)),
       sent(line_a, {1, 0, {opra_quote(9)}}), sent(uqdf_a, 0, uqdf_packet(8, {quote, quote})),
       sent("233.46.176.48:55631", 0, uqdf_packet(9, {quote, quote}))});
  CHECK(merged.accounts.channels.size() == 3);
  CHECK(merged.counts() == "7 2 1 0");
}

TEST_CASE("UQDF's heartbeat shows a loss at the end") {
  const std::string quote = "QEAMZN " + two_short_levels + "R   4A";
  CHECK(merge_frames({sent(uqdf_a, 0, uqdf_packet(1, {quote})), sent(uqdf_a, 1000, uqdf_packet(2, {})),
                      sent(uqdf_a, 2000, uqdf_packet(5, {}))})
            .counts() == "1 0 3 0");
}

TEST_CASE("A stock feed's damaged message is reported") {
  std::string flipped = cta_block('Q', 1, cqs_long_quote(' ', ' ', "G"));
  flipped[60] ^= 1;
  const auto [datagram, cause] = GENERATE_COPY(table<std::string, std::string>({
      {flipped, "the CQS block's checksum is wrong"},
      {cta_block('Q', 1, cqs_long_quote(' ', ' ', "U")), "shorter than its layout"},
      {uqdf_packet(1, {"QEAMZN " + two_short_levels + "R   9A"}),
       "a message of UQDF: '9' is not an NBBO indicator"},
  }));
  const Merged merged = merge_frames({sent(cqs_a, 0, datagram), sent(line_a, {1, 0, {opra_quote(9)}})});
  CHECK(merged.quotes() == Sizes{9});
  CHECK(merged.damaged());
  CHECK_THAT(merged.warnings, contains(cause));
}

TEST_CASE("Real packets of the stock feeds decode", "[reference]") {
  const auto [file, expected] = GENERATE(table<std::string, EventBody>({
      {"cqs-long-quote",
       Quote{Stock{"STOR"}, std::nullopt, {Level{2946_cents, 300}, Level{2947_cents, 200}}}},
      {"uqdf-long-quote",
       Quote{Stock{"AMZN"}, std::nullopt, {Level{76'725_cents, 300}, Level{76'726_cents, 100}}}},
      {"uqdf-price-band", Status{"ANDA", {}, {}, 887_cents, 1084_cents}},
      {"cts-trading-status", Status{"LVWR.WS", {}, true}},
  }));
  if (const auto path = reference_data("real/" + file + ".pcap"))
    CHECK(merge_paths({*path}).events.at(0).body == expected);
}

}  // namespace tapewatch::test
