#include "db/sql/background_insert.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"

namespace tapewatch::test {
namespace {

struct PairTable {
  PairTable() { db.execute("CREATE TABLE pairs (id INTEGER PRIMARY KEY, content); BEGIN"); }

  std::string contents() const {
    return db.one<std::string>("SELECT group_concat(quote(content), ' ') FROM pairs");
  }

  TempFolder folder;
  sql::Connection db{folder / "pairs.db", sql::OpenMode::create, "pairs.db"};
};

}  // namespace

TEST_CASE("a batch stores each value as it was when its row was added") {
  const PairTable table;
  sql::BulkInsert rows(table.db, "pairs");
  std::string reused = "it's";
  rows.add({1, reused});
  reused = "gone";
  rows.add({2, INT64_MIN});
  rows.add({3, INT64_MAX});
  rows.add({4, ""});
  rows.add({5, "007"});
  rows.add({6, {}});
  rows.flush();
  CHECK(table.contents() == "'it''s' -9223372036854775808 9223372036854775807 NULL '007' NULL");
}

TEST_CASE("a batch escapes what other clients cannot read, wherever in the text it is") {
  const auto [odd, stored] = GENERATE(table<std::string, std::string>({{std::string(1, '\0'), "\\x00"},
                                                                       {"\xff", "\\xff"},
                                                                       {"\xc3", "\\xc3"},
                                                                       {"é", "é"},
                                                                       {"\x01\t", "\x01\t"}}));
  for (std::size_t place = 0; place <= 18; ++place) {
    const std::string before(place, 'a');
    const std::string after(18 - place, 'z');
    const PairTable pairs;
    sql::BulkInsert rows(pairs.db, "pairs");
    rows.add({1, std::string(before).append(odd).append(after)});
    rows.flush();
    CHECK(pairs.db.one<std::string>("SELECT content FROM pairs") ==
          std::string(before).append(stored).append(after));
  }
}

TEST_CASE("rows of many batches all arrive, from another thread too", "[threads]") {
  const PairTable table;
  sql::BackgroundInsert background(table.db);
  sql::BulkInsert rows(GENERATE(false, true) ? background.sink() : sql::insert_at_once(table.db), "pairs");
  const std::string text(1000, 'x');
  for (int id = 1; id <= 5000; ++id) rows.add({id, text});
  rows.flush();
  background.drain();
  CHECK(table.db.one<std::string>(
            "SELECT count(*) || ' ' || sum(id) || ' ' || sum(length(content)) FROM pairs") ==
        "5000 12502500 5000000");
}

TEST_CASE("a repeated key fails on the caller's thread, unless it is to replace", "[threads]") {
  const PairTable table;
  sql::BackgroundInsert background(table.db);
  const auto insert_twice = [&](sql::SameKey same_key) {
    sql::BulkInsert rows(background.sink(), "pairs", same_key);
    rows.add({1, "first"});
    rows.add({1, "second"});
    rows.flush();
    background.drain();
  };
  insert_twice(sql::SameKey::replaces);
  CHECK(table.contents() == "'second'");
  CHECK_THROWS_WITH(insert_twice(sql::SameKey::fails), contains("pairs.db") && contains("UNIQUE"));
}

}  // namespace tapewatch::test
