#include <absl/strings/str_replace.h>
#include <fmt/core.h>

#include "decoders/text/fix_framing.hpp"
#include "tests/decoders/text/saved_text.hpp"
#include "tests/decoders/text/text_replay.hpp"

namespace tapewatch::test::fix_logs {
namespace {

using namespace std::chrono_literals;

/// An order sent `number` seconds after ten, with a true length and checksum. `text` is its tag 58.
std::string logged_order(int number, const std::string& separator = "|", const std::string& text = "none") {
  const std::string body = fmt::format(
      "35=D~34={0}~49=BD101~50=BD1~56=EMLD~52=20230315-14:00:0{0}~58={1}~11={0}~38=10~40=2~44=1.20~59=0~204="
      "2~"
      "54=1~55=XYZ~167=OPT~200=202601~205=16~201=1~202=50~",
      number, text);
  const std::string message = fmt::format("8=FIX.4.2~9={}~{}", body.size(), body);
  unsigned sum = 0;
  for (const char c : message) sum += c == '~' ? 1U : static_cast<unsigned char>(c);
  return absl::StrReplaceAll(fmt::format("{}10={:03}~", message, sum % 256), {{"~", separator}});
}

TEST_CASE("a log is read with any separator, and anything around its messages") {
  const std::string separator =
      GENERATE(as<std::string>(), "\x01", "|", "^A", "<SOH>", "\\u0001", "\u2401", " | ");
  const std::string one = logged_order(1, separator);
  const std::string two = logged_order(2, separator);
  const auto bare = [&](const std::string& message) {
    return message.substr(0, message.size() - separator.size());
  };
  const std::vector<std::string> logs{
      one + two, two + "\r\n" + one + "\r\n", bare(one) + "\n" + bare(two), bare(one) + bare(two),
      "Logon as 8=FIX.4.2 accepted\n\n10:00 <in> " + one + " (ok)\n10:01 " + two};
  for (const std::string& log : logs) {
    CAPTURE(log);
    const TextReplay replay(log);
    CHECK(replay.ids() == "12");
    CHECK(replay.warnings.empty());
    CHECK(replay.ledger.input(0).records == 2);
  }
}

TEST_CASE("a log in UTF-16") {
  const TextReplay replay("\xff\xfe" + utf16_le(logged_order(1, "\x01")));
  CHECK(replay.ids() == "1");
  CHECK(replay.ledger.input(0).format == "FIX log, UTF-16LE");
}

TEST_CASE("a value may hold what looks like framing") {
  const std::string separator = GENERATE(as<std::string>(), "\x01", "|", "^A");
  const std::string text =
      GENERATE(as<std::string>(), "a|b", "a|b=c|", "110=5", "x|10=123|y", "two\nlines", "8=FIX.4.2 9=5");
  CAPTURE(separator, text);
  const TextReplay replay(logged_order(1, separator, text) + logged_order(2, separator));
  CHECK(replay.ids() == "12");
  CHECK(replay.warnings.empty());
}

TEST_CASE("only the separators between fields become SOH") {
  std::string message;
  text::restore_soh("8=FIX.4.2|9=9|58=a|b|10=1|c|10=007", "|", message);
  CHECK(message == absl::StrReplaceAll("8=FIX.4.2~9=9~58=a|b|10=1|c~10=007~", {{"~", "\x01"}}));
}

TEST_CASE("an edited message is read, with a warning") {
  const std::string between = GENERATE(as<std::string>(), "", "\n");
  const auto [size_field, size] = GENERATE(table<std::string, Quantity>({{"38=5", 5}, {"38=5000", 5000}}));
  const std::string edited = absl::StrReplaceAll(logged_order(1, "|", "x|10=123|y"), {{"38=10", size_field}});
  const TextReplay replay(edited + between + logged_order(2));
  REQUIRE(replay.ids() == "12");
  CHECK(std::get<Order>(replay.events[0].body).size == size);
  CHECK_THAT(replay.warnings, contains("in, message 1: the FIX checksum"));
  CHECK_FALSE(replay.ledger.input(0).damaged);
}

TEST_CASE("a message cut anywhere is counted, and never takes the next with it") {
  const std::string cut = logged_order(2);
  for (std::size_t length = std::string_view("8=FIX.4.2|9=").size(); length < cut.size() - 1; ++length) {
    CAPTURE(cut.substr(0, length));
    const TextReplay at_the_end(logged_order(1) + cut.substr(0, length));
    CHECK(at_the_end.ids() == "1");
    CHECK_THAT(at_the_end.warnings, contains("message 2: the message on line 1 is cut off"));
    const TextReplay before_another(cut.substr(0, length) + logged_order(3));
    CHECK(before_another.ids() == "3");
    CHECK(before_another.ledger.input(0).damaged);
  }
}

TEST_CASE("what a log has lost is named") {
  const auto [start, cause] = GENERATE(table<std::string, std::string>({
      {logged_order(1).substr(40), "line 1 holds the end of a message"},
      {logged_order(1, "|", std::string(70'000, 'x')), "longer than the limit of 65,536 bytes"},
  }));
  const TextReplay replay(start + "\n" + logged_order(2));
  CHECK(replay.ids() == "2");
  CHECK_THAT(replay.warnings, contains(cause));
  CHECK(replay.ledger.input(0).skipped == 1);
}

TEST_CASE("other lines are counted, however many lie between two messages") {
  std::string chatter;
  for (int i = 0; i < 5000; ++i) chatter += std::string(999, 'x') + "\r\n";
  const TextReplay replay(logged_order(1) + "\n" + chatter + logged_order(2));
  CHECK(replay.ids() == "12");
  const SkipAccount skipped = replay.ledger.accounts().skipped.at(0);
  CHECK(skipped.reason == "other_log_line");
  CHECK(skipped.count == 5000);
}

TEST_CASE("a message in two logs counts once, at the corrected time") {
  const TextReplay replay({logged_order(1), logged_order(1, "^A")}, 5ms);
  REQUIRE(replay.ids() == "1");
  CHECK(replay.events[0].time == Date(2023y / 3 / 15) + 14h + 1005ms);
  CHECK(replay.ledger.input(1).duplicates == 1);
}

}  // namespace
}  // namespace tapewatch::test::fix_logs
