#pragma once

#include <cstdint>

#include "model/names.hpp"
#include "model/time.hpp"

namespace tapewatch {

enum class CaptureCompression : std::uint8_t { zstd, none };
constexpr auto names_of(CaptureCompression /*unused*/) { return names("zstd", "none"); }

/// What lies between the market and its captures. None of it changes what happens in the market.
struct NetworkOptions {
  /// How far the capture point is from the exchange, for traffic in either direction.
  Duration latency = std::chrono::microseconds(50);
  /// Each packet's times, stated and captured, are later by up to this much. A channel keeps its order.
  Duration jitter{};
  /// Packets in a million that the capture misses, on each stream and connection.
  std::int64_t loss_ppm = 0;
  bool has_b_streams = false;
  CaptureCompression compression = CaptureCompression::zstd;
};

/// docs/commands.md says what each one does.
struct SimulationOptions {
  /// The script needs this many to fill its parts. An MPID has room for two digits.
  static constexpr std::int64_t least_members = 24;
  static constexpr std::int64_t least_makers = 3;
  static constexpr std::int64_t most_members = 99;
  static constexpr std::int64_t least_underlyings = 4;
  static constexpr std::int64_t most_underlyings = 500;
  static constexpr std::int64_t least_venues = 3;
  static constexpr std::int64_t most_venues = 17;
  static constexpr std::int64_t most_actions = 2'000'000;
  static constexpr std::int64_t most_episodes = 100;
  static constexpr std::int64_t most_spells = 100;
  static constexpr std::int64_t most_days = 260;
  static constexpr std::int64_t most_delay_us = 1'000'000;

  std::uint32_t seed = 1;
  Date first_date = std::chrono::year{2023} / 3 / 15;
  std::int64_t days = 1;
  std::int64_t members = 40;
  std::int64_t makers = 6;
  std::int64_t underlyings = 6;
  /// Away venues. The home venue is Emerald.
  std::int64_t venues = 8;
  /// Ordinary actions a day: price moves, prints, orders and auctions.
  std::int64_t actions = 5000;
  /// How often a day each episode that is not tied to the close is played.
  std::int64_t episodes = 2;
  /// Spells of a moving market a day, half of them calm and half busy.
  std::int64_t spells = 4;
  /// Whether the routers' orders to other venues are captured too.
  bool with_routes = false;
  /// The innocent look-alikes are played either way.
  bool plants_abuse = true;
  NetworkOptions network;
};

}  // namespace tapewatch
