#pragma once

#include <array>

#include "decoders/feed_sink.hpp"
#include "decoders/ledger.hpp"
#include "decoders/sequence/unit.hpp"

namespace tapewatch::opra {

struct Line {
  ChannelId id = 0;
  bool in_test_cycle = false;
  /// From its End of Day until midnight, a line carries only tests.
  Timestamp ended_until;
};

/// Blocks to events. Quotes are gathered into batches, which flush() hands over.
class Decoder {
 public:
  Decoder(Ledger& ledger, FeedSink& sink) : ledger_(ledger), sink_(sink), roots_(sink.root_filter()) {}

  /// Decodes all of a block but its first `repeated` messages.
  void decode(const Unit& block, Line& line, unsigned repeated);

  /// Call before the sink gets an event from anywhere else.
  void flush();

 private:
  static constexpr std::size_t batch_size = 512;

  /// The block being decoded.
  struct Context {
    const Unit& block;
    Line& line;
    Timestamp time;
    bool overnight = false;
    /// When the evening's tests may begin.
    Timestamp evening;

    Session session() const {
      if (overnight) return Session::overnight;
      return line.in_test_cycle || time < line.ended_until || time >= evening ? Session::test
                                                                              : Session::regular;
    }
    /// What all its quotes share.
    OptionQuote blank_quote() const {
      return {.time = time, .record = block.source.record, .input = block.source.input, .channel = line.id};
    }
  };

  void turn_day(Timestamp time);
  /// Deals with the quotes at the front that need no decision of their own, and returns how many.
  unsigned take_routine_quotes(std::string_view& rest, unsigned most, const Context& context);
  bool passes_over(const char* message, const Context& context);
  void count_passed_over(unsigned count, const Context& context);
  void decode_thin(const Context& context, unsigned repeated);
  void decode_message(std::string_view message, unsigned index, const Context& context);
  void decode_quote(const char* message, const Context& context);
  void decode_other(std::string_view message, const Context& context);
  void emit(EventBody&& body, const Context& context);
  void give_up(std::string_view rest, unsigned index, const Context& context);
  void report(const Context& context, unsigned index, std::uint64_t count, std::string_view cause);

  Ledger& ledger_;
  FeedSink& sink_;
  RootFilter* roots_;
  Timestamp day_start_;
  Timestamp evening_;
  Timestamp day_end_;

  std::size_t batched_ = 0;
  std::array<OptionQuote, batch_size> batch_;

  std::uint64_t passed_over_ = 0;
  Timestamp passed_over_time_;
  Source passed_over_source_;
};

}  // namespace tapewatch::opra
