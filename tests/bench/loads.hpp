#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "model/time.hpp"

// The benchmark's synthetic loads. Each is the same on every run and every platform.

namespace tapewatch::bench {

/// SplitMix64.
class Dice {
 public:
  std::uint32_t below(std::uint64_t bound) {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 30) * 0xbf58476d1ce4e5b9;
    mixed = (mixed ^ mixed >> 27) * 0x94d049bb133111eb;
    return static_cast<std::uint32_t>((mixed ^ mixed >> 31) % bound);
  }
  bool one_in(std::uint64_t odds) { return below(odds) == 0; }

 private:
  std::uint64_t state_ = 0;
};

inline Timestamp load_start() { return parse_time("2023-03-15T10:00:00"); }

/// A million messages a second from 17 venues on 96 lines, 1 to 15 in a block, one trade in 2,000.
/// Series are drawn evenly, which is the worst case for the processor's caches.
struct OpraLoad {
  std::uint64_t messages = 20'000'000;
  /// In classes of 100, the first of which is AAA.
  std::uint32_t series = 300'000;
  /// The share of blocks given over to one series, most of whose trades are ISOs.
  std::uint32_t hot_pct = 0;
  bool with_b_stream = false;
};

void generate(const OpraLoad& load, const std::function<void(Timestamp, std::string_view)>& on_frame);

/// A million sides a second of makers' MEI quotes, after the series' definitions. Each message requotes a run
/// of neighbouring series, from one drawn evenly, at new sizes around values that move by the cent. None
/// trades.
struct MakerLoad {
  std::uint64_t sides = 2'000'000;
  std::uint32_t makers = 6;
  /// In classes of 100.
  std::uint32_t series = 20'000;
  std::uint32_t sides_per_message = 40;
};

void generate(const MakerLoad& load, const std::function<void(Timestamp, std::string_view)>& on_frame);

/// NBBOs as a vendor sells them: a million a second, over series drawn evenly.
struct VendorLoad {
  /// "polygon", "theta" or "dbn".
  std::string vendor;
  std::uint64_t quotes = 10'000'000;
  std::uint32_t series = 300'000;
  bool in_symbol_order = false;
};

void generate(const VendorLoad& load, const std::string& path);

/// FIX orders in 20 classes: three in five rest, one in five trades, and one in five is complex.
struct OrderLoad {
  std::uint64_t orders = 200'000;
  /// The oldest order of a book is cancelled once it has this many.
  std::uint32_t depth = 20;
  /// How many strategies have each class's first series as a leg.
  std::uint32_t strategies_per_leg = 10;
};

/// Writes quotes.csv and orders.log.
void generate(const OrderLoad& load, const std::string& folder);

/// A database of alerts, each with evidence, and order events. The ids end in their numbers.
struct StoreLoad {
  std::uint64_t alerts = 1'000'000;
  std::uint64_t order_events = 20'000'000;
};

void generate(const StoreLoad& load, const std::string& database);

/// "AAA", "AAB" and so on.
std::string class_name(std::uint32_t number);

}  // namespace tapewatch::bench
