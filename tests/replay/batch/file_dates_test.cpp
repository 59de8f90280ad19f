#include "replay/batch/file_dates.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/packets.hpp"

namespace tapewatch::test {
namespace {

constexpr std::int64_t hour_ms = 3'600'000;

/// "dated 2023-03-15"
std::string dates_in(const std::string& content, batch::Glance glance = {}, const Settings& settings = {}) {
  const TempFolder folder;
  const batch::FileDates found = find_dates(folder.write("1999-01-01", content), settings, glance);
  std::string text(name(found.kind));
  for (const Date date : found.dates) text += " " + format_date(date);
  return text;
}

/// A burst of quotes at each of these hours after 10:00 on Wednesday, 15 March 2023.
std::string bursts_at(const std::vector<std::int64_t>& hours, int blocks = 1,
                      std::int64_t capture_clock_ms = 0) {
  std::vector<CapturedFrame> frames;
  for (const std::int64_t hour : hours) {
    for (std::int64_t ms = hour * hour_ms; ms < hour * hour_ms + blocks; ++ms) {
      const OpraBlock block{static_cast<std::uint32_t>(frames.size() + 1), ms, {opra_quote(1)}};
      frames.push_back({ms + capture_clock_ms, ethernet(udp_in_ip("224.0.204.1:45001", block.bytes()))});
    }
  }
  return pcap_file(frames);
}

std::string cancels_on(const std::string& date, int count = 1) {
  std::string lines;
  for (int i = 0; i < count; ++i) lines += date + "T10:00:00,cancel,1,BD1\n";
  return lines;
}

const std::string cancel_columns = "time,type,id,member\n";

}  // namespace

TEST_CASE("a file is dated by its content, in Eastern time") {
  const auto [content, expected] = GENERATE(table<std::string, std::string>({
      {bursts_at({0}), "dated 2023-03-15"},
      {bursts_at({13}), "dated 2023-03-15"},
      {bursts_at({13, 14}), "dated 2023-03-15 2023-03-16"},
      {bursts_at({0, 24, 120}), "dated 2023-03-15 2023-03-16 2023-03-20"},
      {bursts_at({0}, 1, 48 * hour_ms), "dated 2023-03-15"},
      {cancel_columns + cancels_on("2023-03-17") + cancels_on("2023-03-13"), "dated 2023-03-13 2023-03-17"},
      {"8=FIX.4.2|9=50|35=0|49=BD1|56=EMLD|34=1|52=20230316-01:00:00|10=000|\n", "dated 2023-03-15"},
      {pcap_file({{0, ethernet(udp_in_ip("224.0.0.251:5353", "something else"))}}), "quiet 2023-03-15"},
      {pcap_file({}), "foreign"},
      {"", "foreign"},
      {"These are the captures for March.\n", "foreign"},
      {bursts_at({0}).substr(0, 30), "damaged"},
      {cancel_columns + "soon,cancel,1,BD1\n", "damaged"},
  }));
  CHECK(dates_in(content) == expected);
}

TEST_CASE("a file's dates follow the correction of its clock, which moves no time that a feed states") {
  Settings settings;
  settings.input.clock_offsets["1999-01-01"] = std::chrono::hours(1);
  CHECK(dates_in("time,type,id\n2023-03-15T23:30:00,cancel,1\n", {}, settings) == "dated 2023-03-16");
  CHECK(dates_in(bursts_at({13}), {}, settings) == "dated 2023-03-15");
}

TEST_CASE("a large file is read only until it shows a trading day") {
  constexpr batch::Glance short_glance{1000, 1000};
  constexpr int many = 6000;
  CHECK(dates_in(bursts_at({0, 24}, many), short_glance) == "dated_by_start 2023-03-15");
  CHECK(dates_in(bursts_at({0, 24}, many), batch::Glance::whole()) == "dated 2023-03-15 2023-03-16");
  // From Friday evening, through the weekend.
  CHECK(dates_in(bursts_at({58, 120, 144}, many), short_glance) == "dated_by_start 2023-03-17 2023-03-20");

  const std::string events = cancel_columns + cancels_on("2023-03-15", many) + cancels_on("2023-03-16");
  CHECK(dates_in(events, short_glance) == "dated_by_start 2023-03-15");
  CHECK(dates_in(events) == "dated 2023-03-15 2023-03-16");
}

}  // namespace tapewatch::test
