#pragma once

#include "replay/input_merge.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/files.hpp"
#include "tests/support/packets.hpp"

namespace tapewatch::test {

inline const std::string line_a = "224.0.204.1:45001";
inline const std::string line_b = "224.0.206.1:45001";

/// Everything that came of merging some inputs.
struct Merged {
  std::vector<Event> events;
  Accounts accounts;
  std::string warnings;

  /// The bid sizes of the quotes, by which tests tell them apart.
  std::vector<Quantity> quotes() const;
  /// "messages duplicates missing malformed", over all channels.
  std::string counts() const;
  std::uint64_t skipped(std::string_view reason) const;
  bool damaged() const;

  template <typename Body>
  std::vector<Body> bodies() const {
    std::vector<Body> found;
    for (const Event& event : events) {
      if (const auto* body = std::get_if<Body>(&event.body)) found.push_back(*body);
    }
    return found;
  }
};

/// Also checks that every record of every input is accounted for, and that a tape of them gives the same.
Merged merge_paths(const std::vector<std::string>& paths, const Settings& settings = {},
                   unsigned threads = 1);
/// The files are named 0, 1 and so on.
Merged merge_files(const std::vector<std::string>& contents, const Settings& settings = {});
Merged merge_frames(const std::vector<CapturedFrame>& frames, const Settings& settings = {});

CapturedFrame sent(const std::string& to, std::int64_t captured_ms, const std::string& payload);
/// Captured at the block's own time.
CapturedFrame sent(const std::string& to, const OpraBlock& block);

using Sizes = std::vector<Quantity>;

}  // namespace tapewatch::test
