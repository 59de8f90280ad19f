#include "model/memo.hpp"

#include "tests/support/catch.hpp"

namespace tapewatch {

TEST_CASE("A memo is read only by the owner that last wrote it") {
  const Memo<int>::Owner first;
  const Memo<int>::Owner second;
  const Memo<int> memo;
  CHECK(memo.read(first) == nullptr);
  memo.write(first, 7);
  CHECK(*memo.read(first) == 7);
  CHECK(memo.read(second) == nullptr);
  memo.write(second, 8);
  CHECK(memo.read(first) == nullptr);
}

TEST_CASE("A memo is blank once copied or assigned") {
  const Memo<int>::Owner owner;
  Memo<int> memo;
  memo.write(owner, 7);
  CHECK(Memo<int>(memo).read(owner) == nullptr);
  memo = Memo<int>();
  CHECK(memo.read(owner) == nullptr);
}

}  // namespace tapewatch
