#include "decoders/text/csv.hpp"
#include "decoders/text/encoding.hpp"
#include "decoders/text/ids.hpp"
#include "tests/decoders/order_entry_bench.hpp"
#include "tests/decoders/text/text_replay.hpp"

// Names, ids and logs as people and their programs write them.

namespace tapewatch::test {
namespace {

std::string cancel_of_id(const std::string& id) {
  return "time;type;id\n2023-03-15T10:00:00;cancel;" + id + "\n";
}

const std::string logged_cancel =
    order_entry::fix_message("35=F|34=2|49=BD1|56=EMLD|52=20230315-14:00:00|41=7|");

std::string lines_of(const std::string& line, int count) {
  std::string text;
  for (int number = 0; number < count; ++number) text += line + "\n";
  return text;
}

}  // namespace

TEST_CASE("An id that was taken for a number is mended, or refused if it has lost digits") {
  const auto [cell, id] = GENERATE(table<std::string, std::string>({{"101.0", "101"},
                                                                    {"101,00", "101"},
                                                                    {"1.10", "1.10"},
                                                                    {"A1.0", "A1.0"},
                                                                    {"1E5", "1E5"},
                                                                    {"=\"007\"", "007"},
                                                                    {"2.02303E+13", ""},
                                                                    {"2,5e17", ""},
                                                                    {"1E+15", ""},
                                                                    {"1234567890123456.0", ""}}));
  const TextReplay read(cancel_of_id(cell));
  CHECK(read.ids() == id);
  CHECK(id.empty() == (read.warnings.find("has been rounded") != std::string::npos));

  std::string kept = cell;
  text::protect_id_cell(kept);
  std::string written;
  text::append_csv_text(written, kept);
  CHECK(TextReplay(cancel_of_id(written)).ids() == cell);
}

TEST_CASE("A venue is known by its letter, its code and its common names") {
  const auto [text, letter] = GENERATE(table<std::string, char>({{"c", 'C'},
                                                                 {"xbox", 'B'},
                                                                 {"NYSE Arca", 'N'},
                                                                 {"NYSE American Options", 'A'},
                                                                 {"Cboe BZX", 'Z'},
                                                                 {"Cboe_C2", 'W'},
                                                                 {"Nasdaq PHLX", 'X'},
                                                                 {"Nasdaq", 'Q'},
                                                                 {"MIAX Emerald", 'D'},
                                                                 {"MIAX Options", 'M'},
                                                                 {"Sapphire", 'S'}}));
  CHECK(parse_exchange(text) == Venue{letter});
}

TEST_CASE("Names that differ in case or in their spaces are one name") {
  CHECK(text::comparable_name("Société\u00a0 Générale") == text::comparable_name("SOCIÉTÉ GÉNÉRALE"));
  CHECK(text::comparable_name("Société") != text::comparable_name("Societe"));
  CHECK(text::comparable_name("A B") != text::comparable_name("AB"));
}

TEST_CASE("A column may have another usual name, which yields to its own") {
  const std::string content = GENERATE(
      "Timestamp,Event Type,Symbol,Exchange,venue,Bid "
      "Price,bid_qty\n2023-03-15T10:00:00,quote,XYZ230421C00050000,BOX,CBOE,1.10,5\n",
      R"({"ts":"2023-03-15T10:00:00","event":"quote","symbol":"XYZ230421C00050000","venue":"CBOE","exchange":"BOX","bidPx":1.10,"bid_qty":5})");
  CHECK(TextReplay(content).only<Quote>() ==
        Quote{parse_instrument("XYZ230421C00050000"), Venue::cboe, {Level{110_cents, 5}, std::nullopt}});
}

TEST_CASE("An unknown column draws a warning if a field that it might stand for is never given") {
  const auto [heading, price, warning] = GENERATE(table<std::string, std::string, std::string>(
      {{"Kurs", "", "the column 'Kurs' is not read, and no row gives price"},
       {"flgas", "1", "no row gives flags"},
       {"is_iso", "1", "no row gives flags"},
       {"desk", "1", ""}}));
  const TextReplay read("time,type,instrument,id,member,side,size,price," + heading +
                        "\n2023-03-15T10:00:00,order,XYZ230421C00050000,1,BD1,buy,1," + price + ",x\n");
  CHECK_THAT(read.warnings, contains(warning));
  CHECK(read.warnings.empty() == warning.empty());
}

TEST_CASE("A row that cannot be what it says is malformed") {
  const auto [row, cause] = GENERATE(table<std::string, std::string>(
      {{"series,XYZ230421C00050000,4:15", "close: 04:15:00 is not after 09:30"},
       {"series,XYZ230421C00050000,20:00", "close: 20:00:00"},
       {"quote,XYZ20230421C00050000,", "has a year of four digits"},
       {"quote,F230421C12,", "'F230421C12' is no stock's ticker"}}));
  const TextReplay read("time,type,instrument,close\n2023-03-15T10:00:00," + row);
  CHECK(read.events.empty());
  CHECK_THAT(read.warnings, contains(cause));
}

TEST_CASE("An event file that is given twice counts once, however it was saved") {
  const TextReplay read(
      {cancel_of_id("1"), "time,type,id\r\n2023-03-15T10:00:00,cancel,1\r\n", cancel_of_id("2")});
  CHECK(read.ids() == "12");
  CHECK(read.ledger.input(1).duplicates == 1);
  CHECK_THAT(read.warnings, contains("the same rows"));
}

TEST_CASE("A long preamble is passed over, and a row above the header is not") {
  CHECK(TextReplay(lines_of("starting the engine", 150'000) + logged_cancel).ids() == "7");
  CHECK(TextReplay(lines_of("a note; with; marks", 5000) + cancel_of_id("1")).ids() == "1");
  CHECK_THAT(TextReplay("2023-03-15T10:00:00;cancel;2\n" + cancel_of_id("1")).warnings,
             contains("line 1: the row is above the header"));
}

TEST_CASE("A binary file is no log for holding a message, but a log may start with a hole") {
  CHECK_FALSE(TextReplay(from_hex("736e6f6f70000000 00000002 00000004") + logged_cancel).recognised);
  CHECK(TextReplay(std::string(5000, '\0') + logged_cancel).ids() == "7");
}

TEST_CASE("A data field in a log is taken by its length, whatever stands for SOH") {
  const std::string inner = GENERATE("8=FIX.4.2|9=10|35=F|41=9|10=000|", "x|41=9|10=000|y", "x^Ay");
  const std::string message = order_entry::fix_message(
      "35=F|34=2|49=BD1|56=EMLD|52=20230315-14:00:00|212=" + std::to_string(inner.size()) + "|213=" + inner +
      "|41=7|");
  const std::string separator = GENERATE("|", "^A", "<SOH>");
  std::string logged;
  for (const char c : message) logged += c == '\1' ? separator : std::string(1, c);
  const TextReplay read(logged);
  CHECK(read.ids() == "7");
  CHECK(read.warnings.empty());
}

}  // namespace tapewatch::test
