#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "model/option_quote.hpp"
#include "samples/simulator/wire/frames.hpp"

namespace tapewatch::encode {

enum class OpraVersion : std::uint8_t { five = 5, six = 6 };
enum class OpraControl : char { start_of_day = 'C', end_of_day = 'J', line_integrity = 'N' };

/// A new national best bid or offer, which OPRA appends to the quote that brought it about.
struct OpraAppendage {
  Venue venue{};
  Price price;
  Quantity size = 0;
};
using OpraAppendages = BySide<std::optional<OpraAppendage>>;

/// Builds one OPRA line's blocks and numbers them: add messages while it has room, then seal().
class OpraLine {
 public:
  static constexpr int count = 96;
  static constexpr Address publisher{{192, 0, 2, 1}, 45'000};

  /// `number` is from 1 to `count`.
  explicit OpraLine(int number, OpraVersion version = OpraVersion::six);

  Address group(Stream stream) const;

  bool empty() const { return messages_ == 0; }
  /// Whether the longest message would still fit.
  bool has_room() const;

  /// In the short form where the values allow it. The quote's time and source are not used.
  void add(const OptionQuote& quote, const OpraAppendages& best = {});
  /// The instrument must be an option symbol.
  void add(const Trade& trade);

  // What these return lasts until the next call of either.

  std::string_view seal(Timestamp time);
  /// A block of its own, so the line must be empty.
  std::string_view control(OpraControl type, Timestamp time);

 private:
  void begin_message(Venue participant, char category, char type, char indicator);
  std::string_view finish_block(std::uint32_t sequence, Timestamp time);

  int number_;
  OpraVersion version_;
  std::uint32_t last_sequence_ = 0;
  std::uint32_t messages_ = 0;
  std::string body_;
  std::string block_;
};

}  // namespace tapewatch::encode
