#include "engine/reconcile/latest_by_id.hpp"
#include "engine/reconcile/short_queue.hpp"
#include "tests/support/catch.hpp"

namespace tapewatch::reconcile {

TEST_CASE("A short queue keeps its order as it grows, shrinks and loses items from the middle") {
  ShortQueue<int> queue;
  for (int item = 1; item <= 6; ++item) queue.push_back(item);
  CHECK(queue.pop_front() == 1);
  CHECK(queue.take(2) == 4);
  CHECK(std::vector(queue.begin(), queue.end()) == std::vector{2, 3, 5, 6});
  CHECK(queue.pop_front() == 2);
  queue.push_back(7);
  for (const int item : {3, 5, 6, 7}) {
    REQUIRE_FALSE(queue.empty());
    CHECK(queue.pop_front() == item);
  }
  CHECK(queue.empty());
}

TEST_CASE("Past its limit, the pair of member and id that was added first is forgotten") {
  LatestById<std::string> latest(2);
  latest.find_or_add("A", "1").first = "first";
  latest.find_or_add("B", "1").first = "second";
  CHECK_FALSE(latest.find_or_add("A", "1").second);
  CHECK(*latest.find("A", "1") == "first");
  CHECK(latest.find_or_add("A", "2").second);
  CHECK(latest.find("A", "1") == nullptr);
  CHECK(*latest.find("B", "1") == "second");
}

}  // namespace tapewatch::reconcile
