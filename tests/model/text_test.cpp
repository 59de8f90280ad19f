#include "model/text.hpp"

#include "model/digest.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch {

TEST_CASE("Printable text cannot drive a terminal") {
  CHECK(printable("caf\xc3\xa9 \xe2\x82\xac") == "caf\xc3\xa9 \xe2\x82\xac");
  CHECK(printable("\x1b[2J\r\n\x7f") == "\\x1b[2J\\x0d\\x0a\\x7f");
  CHECK(printable("\xc2\x9b") == "\\xc2\\x9b");
  CHECK(printable("\xe2\x80\xae") == "\\xe2\\x80\\xae");
  CHECK(printable("\xff\xc0\xaf\xed\xa0\x80\xe2\x82") == "\\xff\\xc0\\xaf\\xed\\xa0\\x80\\xe2\\x82");
}

TEST_CASE("Counts are grouped and agree with their noun") {
  CHECK(counted(1, "gap") == "1 gap");
  CHECK(counted(999, "gap") == "999 gaps");
  CHECK(counted(1'234'567, "gap") == "1,234,567 gaps");
}

TEST_CASE("SHA-256 gives the FIPS 180 example") {
  CHECK(sha256_hex("abc") == "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

}  // namespace tapewatch
