#include <cstdlib>

#include "model/error.hpp"
#include "replay/batch/file_dates.hpp"
#include "replay/batch/process.hpp"
#include "tests/replay/merged.hpp"

// The system's own tools make the archives.

namespace tapewatch::test {
namespace {

/// `a` and `b` are captures of quotes 1 and 3, and of 2. `é.csv` has quote 4.
struct Packing {
  Packing() {
    folder.write("a",
                 pcap_file({sent(line_a, {1, 1, {opra_quote(1)}}), sent(line_a, {2, 3, {opra_quote(3)}})}));
    folder.write("b", pcap_file({sent("224.0.204.2:45002", {1, 2, {opra_quote(2)}})}));
    folder.write(
        "é.csv",
        "time,type,instrument,venue,bid,bid_size\n2023-03-16T10:00:00,quote,XYZ230421C00050000,BOX,1,4\n");
  }

  /// Runs a command that writes `out`, and returns that file's path.
  std::string make(const std::string& command) const {
    REQUIRE(
        std::system(("export LC_ALL=C.UTF-8; cd " + batch::shell_words({folder.path()}) + " && " + command)
                        .c_str()) == 0);
    return folder / "out";
  }

  TempFolder folder;
};

}  // namespace

TEST_CASE_METHOD(Packing, "xz, bzip2 and lz4 are read, also several streams end to end") {
  const std::string tool = GENERATE("xz", "bzip2", "lz4");
  const Merged merged = merge_paths({make("(" + tool + " <a; " + tool + " <b) >out")});
  CHECK(merged.quotes() == Sizes{1, 2, 3});
  CHECK(merged.accounts.inputs.at(0).format == "pcap, " + tool);
  CHECK(merged.warnings.empty());
}

TEST_CASE_METHOD(Packing, "An archive's members are merged in time, and named") {
  const auto [command, path] = GENERATE(table<std::string, std::string>({
      {"tar cf out a b é.csv", "out!/é.csv"},
      {"tar cf out --format=v7 ./a ./b ./é.csv", "out!/é.csv"},
      {"tar c a b é.csv | xz >out", "out!/é.csv"},
      {"(tar c a; tar c b é.csv) | zstd -q >out", "out!/é.csv"},
      {"zip -q x a b é.csv && mv x.zip out", "out!/é.csv"},
      {"zip -q - a b é.csv | cat | gzip >out", "out!/é.csv"},
      {"bzip2 é.csv && zip -q in b é.csv.bz2 && tar czf out a in.zip", "out!/in.zip!/é.csv.bz2"},
      {"echo junk >._a && tar cf out ._a a b é.csv", "out!/é.csv"},
  }));
  CAPTURE(command);
  const Merged merged = merge_paths({make(command)}, {}, 3);
  CHECK(merged.quotes() == Sizes{1, 2, 3, 4});
  CHECK(merged.accounts.inputs.at(merged.events.back().source.input).path == folder / path);
  CHECK(merged.warnings.empty());
  CHECK(batch::find_dates(folder / "out", {}, {}).dates ==
        std::set{make_date(2023, 3, 15), make_date(2023, 3, 16)});
}

TEST_CASE_METHOD(Packing, "No cut of an archive or a compressed file passes for the whole") {
  const std::string command =
      GENERATE("xz <a", "bzip2 <a", "lz4 <a", "tar cz a b", "zip -q - a b", "tar c a b | head -c 2560");
  const std::string whole = read_file(make(command + " >out"));
  for (std::size_t length = 1; length < whole.size(); length += whole.size() < 1000 ? 1U : 32U) {
    CAPTURE(command, length);
    try {
      const Merged merged = merge_files({whole.substr(0, length)});
      CHECK(
          (merged.damaged() || merged.quotes().size() == (command.find("a b") == std::string::npos ? 2 : 3)));
    } catch (const Error& refusal) {
      CHECK_THAT(refusal.what(), contains("/0") || contains("the inputs"));
    }
  }
}

TEST_CASE_METHOD(Packing, "The stump of a second stream is damage") {
  const std::string tool = GENERATE("bzip2", "lz4");
  CHECK(merge_paths({make("(" + tool + " <a; " + tool + " <b | head -c 3) >out")}).damaged());
}

TEST_CASE_METHOD(Packing, "A tar that is cut between two members is damaged") {
  const Merged merged = merge_paths({make("tar c a b | head -c 1024 >out")});
  CHECK(merged.quotes() == Sizes{1, 3});
  CHECK_THAT(merged.warnings, contains("out: the tar archive is cut off"));
  CHECK(merged.damaged());
}

TEST_CASE_METHOD(Packing, "A member that cannot be read is reported, and the others are used") {
  const Merged merged =
      merge_paths({make("echo hello >note && zip -q x a note && zip -q -P secret x b && mv x.zip out")});
  CHECK(merged.quotes() == Sizes{1, 3});
  CHECK_THAT(merged.warnings,
             contains("out!/note: not a pcap") && contains("out!/b: the zip archive cannot be read"));
  CHECK(merged.damaged());
}

TEST_CASE_METHOD(Packing, "An archive beyond a limit is refused") {
  const auto [command, cause] = GENERATE(table<std::string, std::string>({
      {"tar cf 1 a && tar cf 2 1 && tar cf 3 2 && tar cf out 3",
       "out!/3!/2!/1: archives are nested deeper than the limit of 3"},
      {"truncate -s 300M big && tar c big | zstd -q >out", "more than the limit of 2,000 times its size"},
      {"mv a '[Content_Types].xml' && zip -q x ./*.xml && mv x.zip out", "save its sheet as CSV"},
  }));
  CHECK_THROWS_WITH(merge_paths({make(command)}), contains(cause));
}

}  // namespace tapewatch::test
