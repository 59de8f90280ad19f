#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/market/series.hpp"
#include "model/option_symbol.hpp"
#include "model/page_buffer.hpp"
#include "model/venue.hpp"

namespace tapewatch {

/// When each venue was heard in each option root. A venue whose feed fails leaves its last quotes
/// standing, and only its silence beside the others shows that.
///
/// Only a venue's first message in each beat of about four seconds is recorded, so the quote path pays
/// for one look at a small table.
class VenueActivity {
 public:
  struct Silence {
    Timestamp from;
    Timestamp to;
  };

  VenueActivity(Duration least_silence, Breadth breadth)
      : least_silence_(least_silence), row_bits_(breadth == Breadth::whole_market ? 15 : 5) {}

  /// Whether note() would add nothing. It has no branch, so that it never stalls the loop that asks.
  bool has_noted(const OptionSymbol& series, Venue venue, Timestamp time) const {
    const std::uint64_t root = series.root_bits();
    const Row& row = rows_[row_of(root)];
    return ((row.root ^ root) | static_cast<std::uint64_t>(row.beats[place_of(venue)] ^ beat_of(time))) == 0;
  }
  void note(const OptionSymbol& series, Venue venue, Timestamp time) {
    if (!has_noted(series, venue, time)) note_beat(series.root_bits(), venue, time);
  }

  /// A time of at least `least_silence`, after `since` and by `until`, in which the venue sent nothing
  /// in the series' root while another did. `until` must be within a few seconds of the last note.
  std::optional<Silence> silence(const OptionSymbol& series, Venue venue, Timestamp since,
                                 Timestamp until) const;

 private:
  static constexpr unsigned beat_bits = 32;
  static constexpr Duration beat{std::int64_t{1} << beat_bits};

  /// One for each letter, one for the NBBO, and the last for any other venue.
  static constexpr std::size_t places = 28;

  /// The beat in which each venue was last heard. A root that finds its row taken takes it over.
  struct alignas(64) Row {
    std::uint64_t root = 0;
    std::array<std::uint16_t, places> beats{};
  };

  struct Heard {
    Venue venue{};
    /// Its first messages of its last two beats.
    Timestamp last;
    Timestamp before_last;
    std::vector<Silence> silences;
  };
  using Venues = std::vector<Heard>;

  std::size_t first_row(std::uint64_t root) const { return root * 0x9e3779b97f4a7c15 >> (64 - row_bits_); }
  /// Either of two neighbours.
  std::size_t row_of(std::uint64_t root) const {
    const std::size_t first = first_row(root);
    return first ^ static_cast<std::size_t>(rows_[first].root != root);
  }
  static std::size_t place_of(Venue venue) {
    const auto letter = static_cast<unsigned char>(static_cast<char>(venue) - 'A');
    return letter < 26 ? letter : venue == Venue::nbbo ? 26 : 27;
  }
  /// Never zero, and the same twice only after a day and a half.
  static std::uint16_t beat_of(Timestamp time) {
    return static_cast<std::uint16_t>(epoch_ns(time) >> beat_bits | 0x8000);
  }

  void note_beat(std::uint64_t root, Venue venue, Timestamp time);
  bool is_silence(const Venues& venues, Venue venue, Silence stretch, Duration margin) const;

  Duration least_silence_;
  unsigned row_bits_;
  PageBuffer memory_{sizeof(Row) << row_bits_};
  Row* rows_ = memory_.as<Row>();
  absl::flat_hash_map<std::uint64_t, Venues> roots_;
};

}  // namespace tapewatch
