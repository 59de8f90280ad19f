#include "db/output/listing.hpp"

#include <sstream>

#include "tests/support/catch.hpp"

namespace tapewatch::test {
namespace {

std::string listed(ListFormat format, const Columns& columns, const std::vector<Cells>& lines) {
  std::ostringstream out;
  Listing listing(out, format, columns);
  for (const Cells& line : lines) listing.add(line);
  listing.finish();
  return out.str();
}

}  // namespace

TEST_CASE("rows are written as a table, CSV or JSON") {
  const Columns columns{{"member"}, {"price"}, {"note", Column::Shown::in_exports}, {"rule"}};
  const std::vector<Cells> lines{{"Société", -15_cents, "x", "518"}, {"", 1250_cents, 7, ""}};
  CHECK(listed(ListFormat::table, columns, lines) ==
        "MEMBER   PRICE  RULE\n"
        "Société  -0.15  518\n"
        "-        12.50  -\n");
  CHECK(listed(ListFormat::csv, columns, lines) ==
        "member,price,note,rule\nSociété,-0.15,x,518\n,12.50,7,\n");
  CHECK(listed(ListFormat::json, columns, lines) ==
        "[\n"
        "{\"member\": \"Soci\\u00e9t\\u00e9\", \"price\": -0.15, \"note\": \"x\", \"rule\": \"518\"},\n"
        "{\"member\": null, \"price\": 12.50, \"note\": 7, \"rule\": null}\n"
        "]\n");

  CHECK(listed(ListFormat::table, columns, {}).empty());
  CHECK(listed(ListFormat::csv, columns, {}) == "member,price,note,rule\n");
  CHECK(listed(ListFormat::json, columns, {}) == "[]\n");
}

TEST_CASE("hostile text stays text in every format") {
  const auto [text, in_table, in_csv, in_json] =
      GENERATE(table<std::string, std::string, std::string, std::string>({
          {"=1+1", "=1+1", "'=1+1", R"("=1+1")"},
          {" @SUM(A1)", " @SUM(A1)", "' @SUM(A1)", R"x(" @SUM(A1)")x"},
          {"+1", "+1", "'+1", R"("+1")"},
          {"-1+1", "-1+1", "'-1+1", R"("-1+1")"},
          {"-0.10", "-0.10", "-0.10", R"("-0.10")"},
          {"a;=1", "a;=1", R"("a;=1")", R"("a;=1")"},
          {"a,\"b\"", "a,\"b\"", R"("a,""b""")", R"("a,\"b\"")"},
          {"\t=1\r\n", R"(\x09=1\x0d\x0a)", R"(\x09=1\x0d\x0a)", R"("\t=1\r\n")"},
          {"\x1b[2J\x7f", R"(\x1b[2J\x7f)", R"(\x1b[2J\x7f)", R"("\u001b[2J\u007f")"},
          {"\xc2\x9b", R"(\xc2\x9b)", R"(\xc2\x9b)", R"("\u009b")"},
          {"\xff", R"(\xff)", R"(\xff)", R"("\ufffd")"},
      }));
  CHECK(listed(ListFormat::table, {{"x"}}, {{text}}) == "X\n" + in_table + "\n");
  CHECK(listed(ListFormat::csv, {{"x"}}, {{text}}) == "x\n" + in_csv + "\n");
  CHECK(listed(ListFormat::json, {{"x"}}, {{text}}) == "[\n{\"x\": " + in_json + "}\n]\n");
}

TEST_CASE("a long table loses no row, and no text that comes after its widths are set") {
  std::vector<Cells> lines(Listing::rows_measured, Cells{"a", "b"});
  lines.push_back({"wider", "b"});
  std::string expected = "X  Y\n";
  for (std::size_t row = 0; row < Listing::rows_measured; ++row) expected += "a  b\n";
  CHECK(listed(ListFormat::table, {{"x"}, {"y"}}, lines) == expected + "wider  b\n");
}

}  // namespace tapewatch::test
