#include "decoders/text/fix_log.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "decoders/text/fix_framing.hpp"
#include "model/text.hpp"

namespace tapewatch::text {
namespace {

class FixLogReader {
 public:
  FixLogReader(TextWindow& window, Intake& intake, FixDecoder& fix)
      : window_(window), intake_(intake), fix_(fix) {}

  void read_all() {
    for (std::string_view text = window_.ahead(); !text.empty(); text = window_.ahead()) {
      const auto start = find_fix_start(text);
      if (start && start->offset == 0) {
        read_message(text, start->separator);
      } else if (start) {
        pass_over(text.substr(0, start->offset));
      } else {
        // The next message may start in the last few bytes of the window.
        pass_over(text.size() > max_row_bytes ? text.substr(0, max_row_bytes / 2) : text);
      }
    }
    end_line();
  }

 private:
  enum class Line : std::uint8_t { blank, other, message, broken_message };

  void read_message(std::string_view text, std::string_view separator) {
    const auto length = logged_message_length(text, separator);
    if (!length) return refuse_message(text);
    restore_soh(text.substr(0, *length), separator, message_);
    if (const auto time = fix_.preview(message_, intake_.source(count_ + 1))) {
      intake_.queue(++count_, *time, message_);
    } else {
      intake_.queue_untimed(++count_, message_);
    }
    window_.advance(*length);
    line_ = Line::message;
  }

  void refuse_message(std::string_view text) {
    const std::string_view most = text.substr(1, max_logged_message_bytes);
    const bool too_long = !find_fix_start(most) && first_line(most).size() == max_logged_message_bytes;
    const std::string cause =
        too_long ? fmt::format("is longer than the limit of {} bytes", with_commas(max_logged_message_bytes))
                 : "is cut off before its checksum (tag 10)";
    intake_.malformed(++count_, fmt::format("the message on line {} {}", window_.line(), cause));
    window_.advance(1);
    line_ = Line::broken_message;
  }

  /// Prefixes, suffixes and an engine's own lines.
  void pass_over(std::string_view text) {
    while (!text.empty()) {
      const std::string_view part = first_line(text);
      if (line_ != Line::broken_message && holds_fix_trailer(part)) {
        intake_.malformed(++count_, fmt::format("line {} holds the end of a message, and no start (8=FIX)",
                                                window_.line()));
        line_ = Line::broken_message;
      }
      if (line_ == Line::blank && !trim_cell(part).empty()) line_ = Line::other;
      if (part.size() < text.size()) end_line();
      const std::size_t passed = std::min(part.size() + 1, text.size());
      window_.advance(passed);
      text.remove_prefix(passed);
    }
  }

  void end_line() {
    if (std::exchange(line_, Line::blank) == Line::other) intake_.pass_over(count_ + 1, "other_log_line");
  }

  TextWindow& window_;
  Intake& intake_;
  FixDecoder& fix_;
  std::uint64_t count_ = 0;
  /// What the current line has held so far.
  Line line_ = Line::blank;
  std::string message_;
};

}  // namespace

void read_fix_log(TextWindow& window, Intake& intake, FixDecoder& fix) {
  FixLogReader(window, intake, fix).read_all();
}

}  // namespace tapewatch::text
