#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "decoders/tcp/conversation.hpp"

namespace tapewatch::tcp {

/// Cuts the ordered bytes of one flow into messages. It holds at most one unfinished message.
///
/// It settles each segment that it is given: as used if any of its bytes are part of a whole message.
class MessageSplitter {
 public:
  enum class Ending : std::uint8_t { closed, unobserved };

  MessageSplitter(const Decoders& decoders, Flow flow)
      : ledger_(decoders.ledger), conversation_(decoders, flow) {}

  Protocol protocol() const { return conversation_.protocol(); }
  /// Takes the protocol from the other direction, unless this one has shown its own.
  void expect(Protocol protocol);

  /// The next byte is the connection's first.
  void start(Arrival syn);
  /// A message is timed by the last of its bytes to arrive, and never before an earlier message.
  void read(std::string_view bytes, Arrival arrival);
  void skip_hole(Hole hole);
  void end(Ending ending);

 private:
  /// A segment's bytes, by their positions among those read.
  struct Unsettled {
    std::uint64_t begin = 0;
    std::uint64_t end = 0;
    Source source;
  };

  /// These return how many of the bytes they have finished with.
  std::size_t split(std::string_view bytes);
  std::size_t seek(std::string_view bytes);
  std::size_t take_message(std::string_view bytes);

  void pass_over(std::size_t length);
  void drop_buffer();
  void note_arrival(Arrival arrival);

  Ledger& ledger_;
  Conversation conversation_;
  std::string buffer_;
  std::vector<Unsettled> unsettled_;
  /// Of the first byte that is neither decoded nor passed over.
  std::uint64_t position_ = 0;
  Arrival latest_;
  bool at_first_byte_ = false;
  /// Whether a message is known to start at the position.
  bool in_step_ = false;
  /// Whether nothing has yet explained to the user why bytes are passed over.
  bool before_first_message_ = true;
};

}  // namespace tapewatch::tcp
