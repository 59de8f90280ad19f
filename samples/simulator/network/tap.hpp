#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "samples/simulator/agenda.hpp"
#include "samples/simulator/options.hpp"
#include "samples/simulator/random.hpp"
#include "samples/simulator/wire/capture_file.hpp"
#include "samples/simulator/wire/frames.hpp"

namespace tapewatch::sim {

/// The capture point: it delays and loses packets, and writes the rest in the order it sees them.
class Tap {
 public:
  Tap(Agenda& agenda, const NetworkOptions& options, const Random& random, std::filesystem::path folder)
      : agenda_(agenda), options_(options), random_(random), folder_(std::move(folder)) {}

  Agenda& agenda() { return agenda_; }
  Duration draw_jitter() { return random_.between(Duration{}, options_.jitter); }

  /// Captures a datagram on stream A, and on B if that is wanted. `feed` begins the files' names.
  void multicast(std::string_view feed, Timestamp stamp, encode::Address from,
                 const std::array<encode::Address, 2>& groups, std::string_view payload);
  /// `stamp` is when the exchange sent the frame, or acted on it.
  void carry(encode::Party sender, Timestamp stamp, std::string frame);

  void close();

 private:
  struct Packet {
    encode::CaptureFile* file = nullptr;
    std::string frame;
  };

  Duration inbound_lead() const;
  void capture(const std::string& name, Timestamp time, std::string frame);
  void write_before(Timestamp time);

  Agenda& agenda_;
  NetworkOptions options_;
  Random random_;
  std::filesystem::path folder_;
  std::map<std::string, encode::CaptureFile> files_;
  /// Holds no more than the latency and the jitter let overtake.
  std::multimap<Timestamp, Packet> in_flight_;
};

/// Gathers what one channel sends at one instant, and gives it the time by that channel's clock.
class Burst {
 public:
  /// `send` runs once everything else at that instant has.
  Burst(Tap& tap, std::function<void()> send) : tap_(tap), send_(std::move(send)) {}
  Burst(const Burst&) = delete;
  Burst& operator=(const Burst&) = delete;

  /// Begins a burst unless one is open, and returns its stamp.
  Timestamp join();
  /// Of the latest burst.
  Timestamp stamp() const { return stamp_; }

 private:
  Tap& tap_;
  std::function<void()> send_;
  Timestamp stamp_;
  bool is_open_ = false;
};

}  // namespace tapewatch::sim
