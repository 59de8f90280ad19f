#include "decoders/fix/fields.hpp"

#include "tests/support/catch.hpp"

namespace tapewatch::fix {

TEST_CASE("a FIX tag finds its first value, among tags 256 apart and after any number of fields") {
  const int fillers = GENERATE(0, 253, 254, 255, 256, 600);
  FieldList list;
  for (int count = 0; count < fillers; ++count) list.add(Tag{9000}, "filler");
  list.add(Tag{11 + 256}, "other");
  list.add(Tag{11}, "first");
  list.add(Tag{11}, "second");
  list.add(Tag{55}, "last");
  CHECK(list.view()[Tag{11}] == "first");
  CHECK(list.view()[Tag{11 + 256}] == "other");
  CHECK(list.view()[Tag{55}] == "last");
  CHECK_FALSE(list.view().has(Tag{11 + 512}));
}

TEST_CASE("a FIX value ends at its separator, whatever its length and its bytes") {
  const char filler = GENERATE('x', '\0', '\x02', '\x81', '\xff');
  for (std::size_t length = 0; length <= 25; ++length) {
    const std::string value(length, filler);
    const std::string message = "58=" + value + soh + "10=000" + soh;
    FieldList list;
    list.split(message);
    CHECK(list.view()[Tag{58}] == value);
    CHECK(list.view()[Tag{10}] == "000");
  }
}

TEST_CASE("a FIX message keeps nothing of the one before") {
  FieldList list;
  list.split("35=D\00111=1\00155=XYZ\00110=000\001");
  list.split("55=ABC\00110=000\001");
  CHECK(list.view()[Tag{55}] == "ABC");
  CHECK_FALSE(list.view().has(Tag{11}));
}

}  // namespace tapewatch::fix
