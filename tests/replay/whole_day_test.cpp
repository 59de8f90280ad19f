#include <csignal>
#include <fstream>
#include <random>
#include <thread>

#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include "decoders/capture/capture_reader.hpp"
#include "decoders/input/input_content.hpp"
#include "decoders/input/input_list.hpp"
#include "decoders/text/event_writer.hpp"
#include "decoders/wire.hpp"
#include "replay/replay.hpp"
#include "samples/simulator/simulate.hpp"
#include "samples/simulator/wire/capture_file.hpp"
#include "tests/db/sample_runs.hpp"
#include "tests/replay/merged.hpp"

// A simulated day gives the same rows however it reaches the program.

namespace tapewatch::test {
namespace {

struct TimedFrame {
  Timestamp captured;
  std::string bytes;
};

/// A small day, with A and B streams.
std::string simulate_small_day(const TempFolder& folder, std::uint32_t seed) {
  return simulate({.seed = seed,
                   .members = 24,
                   .makers = 3,
                   .underlyings = 4,
                   .venues = 4,
                   .actions = 300,
                   .episodes = 1,
                   .network = {.has_b_streams = true, .compression = CaptureCompression::none}},
                  folder / "clean")
      .files.captures;
}

/// Returns the warnings.
std::string replay_into(const std::string& database, const std::vector<std::string>& inputs,
                        unsigned threads = 1) {
  std::string warnings;
  Ledger ledger([&](const std::string& warning) { warnings += warning + '\n'; });
  replay({.merge = {.inputs = inputs, .threads = threads}, .database = database}, {}, ledger);
  for (const InputAccount& input : ledger.accounts().inputs) {
    if (input.records != input.used + input.duplicates + input.skipped)
      throw std::logic_error("unaccounted: " + input.path);
  }
  return warnings;
}

/// Every result that does not name an input.
Rows results_in(const std::string& database) {
  Rows all;
  for (const std::string view : {"trades", "order_events", "collars", "fills", "auctions", "trade_throughs",
                                 "differences", "alerts"}) {
    const std::string columns =
        rows(database, fmt::format("SELECT group_concat(name) FROM pragma_table_info('{}') WHERE name NOT IN "
                                   "('run_id', 'path', 'record')",
                                   view))[0];
    const Rows found = rows(database, fmt::format("SELECT '{0}', {1} FROM {0}", view, columns));
    all.insert(all.end(), found.begin(), found.end());
  }
  std::sort(all.begin(), all.end());
  return all;
}

/// Shows only what differs, which is all that a reader wants of some thousand rows.
void check_same_results(const std::string& database, const std::string& reference) {
  const Rows expected = results_in(reference);
  const Rows found = results_in(database);
  Rows differing;
  std::set_symmetric_difference(expected.begin(), expected.end(), found.begin(), found.end(),
                                std::back_inserter(differing));
  differing.resize(std::min<std::size_t>(differing.size(), 10));
  CHECK(expected.size() > 500);
  CHECK_THAT(differing, Catch::Matchers::Equals(Rows{}));
}

std::vector<TimedFrame> frames_of(const std::string& path) {
  InputContent content(path);
  CaptureReader reader(content);
  std::vector<TimedFrame> frames;
  for (Packet packet; reader.next(packet);) frames.push_back({packet.captured, std::string(packet.frame)});
  return frames;
}

/// Does to a capture's frames what networks do, losing nothing that the other stream does not have.
class RecoverableDamage {
 public:
  explicit RecoverableDamage(std::uint32_t seed) : random_(seed) {}

  std::vector<TimedFrame> apply(const std::vector<TimedFrame>& frames, bool is_b_stream) {
    std::vector<TimedFrame> damaged;
    for (std::size_t n = 0; n < frames.size(); ++n) {
      const TimedFrame& frame = frames[n];
      if (one_in(20))
        damaged.push_back({frame.captured, ethernet(udp_in_ip("10.9.9.9:123", "not a feed at all"))});
      if (one_in(20)) damaged.push_back({frame.captured + Milliseconds(1 + random_() % 3000), frame.bytes});
      if (frame.bytes[protocol_at] == 6) {
        split_and_swap(frame, damaged);
      } else if (n < frames.size() / 4 || n % 10 != (is_b_stream ? 3 : 7)) {
        damaged.push_back({frame.captured + Milliseconds(one_in(10) ? random_() % 60 : 0), frame.bytes});
      }
    }
    std::stable_sort(damaged.begin(), damaged.end(),
                     [](const auto& a, const auto& b) { return a.captured < b.captured; });
    for (TimedFrame& frame : damaged) frame.bytes.insert(12, from_hex("8100 0064")).append("trailer");
    return damaged;
  }

  /// As rotated files, some compressed, under names that say nothing of their order.
  void write(const std::vector<TimedFrame>& frames, const std::filesystem::path& folder) {
    create_directories(folder);
    for (std::size_t next = 0; next < frames.size();) {
      encode::CaptureFile file(folder / (std::to_string(random_()) + (one_in(2) ? ".zst" : "")));
      for (const std::size_t end = std::min<std::size_t>(frames.size(), next + 1 + random_() % 400);
           next < end; ++next) {
        file.write(frames[next].captured, frames[next].bytes);
      }
      file.close();
    }
  }

 private:
  // Offsets in an Ethernet frame with no IP or TCP options.
  static constexpr std::size_t ip_length_at = 16;
  static constexpr std::size_t protocol_at = 23;
  static constexpr std::size_t sequence_at = 38;
  static constexpr std::size_t payload_at = 54;

  bool one_in(unsigned odds) { return random_() % odds == 0; }

  /// Sends a segment as two that overlap by a byte, the second first.
  void split_and_swap(const TimedFrame& frame, std::vector<TimedFrame>& out) {
    const std::size_t size = load_big<std::uint16_t>(&frame.bytes[ip_length_at]) - 40U;
    if (size < 2 || !one_in(5)) return out.push_back(frame);
    const auto part = [&](std::size_t from, std::size_t length) {
      std::string bytes = frame.bytes.substr(0, payload_at) + frame.bytes.substr(payload_at + from, length);
      bytes.replace(ip_length_at, 2, big_endian(40 + length, 2));
      bytes.replace(sequence_at, 4, big_endian(load_big<std::uint32_t>(&frame.bytes[sequence_at]) + from, 4));
      out.push_back({frame.captured, bytes});
    };
    const std::size_t cut = 1 + random_() % (size - 1);
    part(cut, size - cut);
    part(0, cut + 1);
  }

  std::mt19937 random_;
};

}  // namespace

TEST_CASE("A day damaged in every recoverable way gives the rows of the clean one", "[slow]") {
  const std::uint32_t seed = GENERATE(11U, 12U);
  const TempFolder folder;
  const std::string clean = simulate_small_day(folder, seed);
  RecoverableDamage damage(seed);
  for (const ListedInput& input : list_inputs({clean})) {
    damage.write(damage.apply(frames_of(input.path), input.path.ends_with("-b.pcap")), folder / "damaged");
  }
  replay_into(folder / "clean.db", {clean});
  CHECK_THAT(replay_into(folder / "damaged.db", {folder / "damaged"}), Catch::Matchers::Equals(""));

  check_same_results(folder / "damaged.db", folder / "clean.db");
  const std::string counts =
      "SELECT feed, sum(messages), sum(missing), sum(malformed) FROM feed_stats GROUP BY 1";
  CHECK(rows(folder / "damaged.db", counts) == rows(folder / "clean.db", counts));
}

TEST_CASE("Rows depend on neither the number of threads nor the order of the arguments", "[slow][threads]") {
  const TempFolder folder;
  std::vector<std::string> inputs;
  for (const ListedInput& input : list_inputs({simulate_small_day(folder, 13)})) inputs.push_back(input.path);
  replay_into(folder / "1.db", inputs, 1);
  for (const unsigned threads : {2U, 8U}) {
    const std::string database = folder / (std::to_string(threads) + ".db");
    std::rotate(inputs.begin(), inputs.begin() + 1, inputs.end());
    replay_into(database, inputs, threads);
    check_same_results(database, folder / "1.db");
    for (const std::string query :
         {"SELECT * FROM alert_evidence", "SELECT * FROM inputs", "SELECT * FROM feed_stats"}) {
      CHECK(rows(database, query) == rows(folder / "1.db", query));
    }
  }
}

TEST_CASE("A decoded day replays to the rows of its captures", "[slow]") {
  const TempFolder folder;
  const std::string captures = simulate_small_day(folder, 14);
  Ledger ledger;
  struct Decoded : FeedSink {
    Decoded(const std::string& path, EventFormat format, const Ledger& names)
        : file(path), writer(file, format, names) {}
    void on_event(Event&& event) override { writer.on_event(std::move(event)); }
    std::ofstream file;
    EventWriter writer;
  };
  {
    Decoded decoded(folder / "events", GENERATE(EventFormat::jsonl, EventFormat::csv), ledger);
    merge_inputs({.inputs = {captures}}, {}, ledger, decoded);
  }
  replay_into(folder / "captures.db", {captures});
  replay_into(folder / "events.db", {folder / "events"});
  check_same_results(folder / "events.db", folder / "captures.db");
}

TEST_CASE("A replay killed at a random point leaves earlier runs whole, and a rerun completes", "[slow]") {
  const TempFolder folder;
  const std::string captures = simulate_small_day(folder, 15);
  const auto started = std::chrono::steady_clock::now();
  replay_into(folder / "whole.db", {captures});
  const Duration whole = std::chrono::steady_clock::now() - started;

  const std::string database = folder / "killed.db";
  replay_into(database, {folder.write("earlier.csv",
                                      "time,type,instrument,venue,price,size\n"
                                      "2023-03-14T10:00:00,trade,XYZ230421C00050000,EMERALD,1.20,10\n")});
  const std::string prints =
      "SELECT trading_date, count(price) FROM runs LEFT JOIN trades USING (run_id) GROUP BY 1";
  const Rows before{"2023-03-14|1"};
  const Rows after{before[0], rows(folder / "whole.db", prints).at(0)};
  std::mt19937 random(15);
  for (int attempt = 0; attempt < 8; ++attempt) {
    const pid_t child = fork();
    if (child == 0) {
      replay_into(database, {captures});
      _exit(0);
    }
    std::this_thread::sleep_for(whole * (attempt * 15 + static_cast<int>(random() % 15)) / 100);
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    CHECK(rows(database, "PRAGMA integrity_check") == Rows{"ok"});
    CHECK_THAT(rows(database, prints), Catch::Matchers::Equals(before) || Catch::Matchers::Equals(after));
  }
  replay_into(database, {captures});
  CHECK(rows(database, prints) == after);
}

}  // namespace tapewatch::test
