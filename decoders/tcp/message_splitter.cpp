#include "decoders/tcp/message_splitter.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "decoders/fix/framing.hpp"
#include "decoders/mei/sesm.hpp"
#include "model/text.hpp"

namespace tapewatch::tcp {

void MessageSplitter::expect(Protocol protocol) {
  if (this->protocol() != Protocol::unknown) return;
  conversation_.set_protocol(protocol);
  // SesM's answer to a login has nothing to recognise it by.
  in_step_ = at_first_byte_ && protocol == Protocol::mei;
}

void MessageSplitter::start(Arrival syn) {
  at_first_byte_ = true;
  in_step_ = protocol() == Protocol::mei;
  note_arrival(syn);
}

void MessageSplitter::note_arrival(Arrival arrival) {
  latest_ = {arrival.source, std::max(latest_.captured, arrival.captured)};
}

void MessageSplitter::read(std::string_view bytes, Arrival arrival) {
  note_arrival(arrival);
  const std::uint64_t begin = position_ + buffer_.size();
  unsettled_.push_back({begin, begin + bytes.size(), arrival.source});
  if (buffer_.empty()) {
    buffer_ = bytes.substr(split(bytes));
  } else {
    buffer_.append(bytes);
    buffer_.erase(0, split(buffer_));
  }
}

std::size_t MessageSplitter::split(std::string_view bytes) {
  if (at_first_byte_ && opens_other_protocol(bytes)) expect(Protocol::other);
  if (protocol() == Protocol::other) {
    pass_over(bytes.size());
    return bytes.size();
  }
  for (std::size_t done = 0;;) {
    if (!in_step_) done += seek(bytes.substr(done));
    const std::size_t taken = in_step_ ? take_message(bytes.substr(done)) : 0;
    if (taken == 0) return done;
    done += taken;
  }
}

std::size_t MessageSplitter::seek(std::string_view bytes) {
  const MessageStart found = find_message(bytes, protocol());
  in_step_ = found.protocol != Protocol::unknown;
  if (in_step_) conversation_.set_protocol(found.protocol);
  pass_over(found.offset);
  if (in_step_ && before_first_message_ && position_ > 0) {
    ledger_.skip_messages(latest_.source, "tcp_partial_message");
    ledger_.warn(latest_.source, fmt::format("TCP {}: passed over {} before the first whole message",
                                             describe(conversation_.flow()), counted(position_, "byte")));
  }
  if (in_step_) before_first_message_ = false;
  return found.offset;
}

std::size_t MessageSplitter::take_message(std::string_view bytes) {
  const bool is_fix = protocol() == Protocol::fix;
  const Frame frame = is_fix ? fix::frame(bytes) : mei::frame(bytes);
  if (frame.kind == Frame::Kind::incomplete) return 0;
  at_first_byte_ = before_first_message_ = false;
  if (frame.kind == Frame::Kind::garbled) {
    const std::string expected =
        is_fix ? fmt::format("FIX message within the limit of {} bytes", fix::max_message_length)
               : "SesM packet";
    conversation_.count_garbled(
        fmt::format("{} starts no whole {}; decoding resumes at the next", in_quotes(bytes), expected),
        latest_);
    in_step_ = false;
    pass_over(1);
    return 1;
  }
  position_ += frame.length;
  const auto rest = std::find_if(unsettled_.begin(), unsettled_.end(),
                                 [&](const Unsettled& segment) { return segment.begin >= position_; });
  std::for_each(unsettled_.begin(), rest, [&](const Unsettled& segment) { ledger_.used(segment.source); });
  unsettled_.erase(unsettled_.begin(), rest);
  conversation_.decode(bytes.substr(0, frame.length), latest_);
  return frame.length;
}

void MessageSplitter::pass_over(std::size_t length) {
  if (length == 0) return;
  at_first_byte_ = false;
  position_ += length;
  const std::string_view reason = is_order_entry(protocol()) ? "tcp_no_whole_message" : "tcp_not_order_entry";
  const auto rest = std::find_if(unsettled_.begin(), unsettled_.end(),
                                 [&](const Unsettled& segment) { return segment.end > position_; });
  std::for_each(unsettled_.begin(), rest,
                [&](const Unsettled& segment) { ledger_.skip_record(segment.source, reason); });
  unsettled_.erase(unsettled_.begin(), rest);
}

void MessageSplitter::drop_buffer() {
  if (in_step_ && !buffer_.empty()) ledger_.skip_messages(latest_.source, "tcp_partial_message");
  pass_over(buffer_.size());
  buffer_.clear();
  at_first_byte_ = in_step_ = before_first_message_ = false;
}

void MessageSplitter::skip_hole(Hole hole) {
  drop_buffer();
  hole.last_seen = latest_.captured;
  note_arrival(hole.noticed);
  hole.noticed = latest_;
  conversation_.note_hole(hole);
}

void MessageSplitter::end(Ending ending) {
  if (in_step_ && !buffer_.empty()) {
    const std::string text =
        fmt::format("TCP {}: the stream ends inside a message, whose first {} could not be decoded",
                    describe(conversation_.flow()), counted(buffer_.size(), "byte"));
    // A capture may stop anywhere, but a sender should not.
    if (ending == Ending::closed) {
      ledger_.damage(latest_.source, text);
    } else {
      ledger_.warn(latest_.source, text);
    }
  }
  drop_buffer();
  conversation_.end(latest_);
}

}  // namespace tapewatch::tcp
