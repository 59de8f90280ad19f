#pragma once

#include "replay/input_merge.hpp"
#include "replay/sources/input_source.hpp"

namespace tapewatch {

inline constexpr std::string_view of_no_known_kind =
    "not a pcap, pcapng, FIX log, event file or vendor's tick file";

/// The correction that `input.clock_offsets` makes to this file.
Duration clock_offset_of(const std::string& path, const InputSettings& settings);

/// `paths` are those of all the inputs.
void warn_of_unused_offsets(const std::vector<std::string>& paths, const InputSettings& settings,
                            const Ledger& ledger);

/// Says why a file is no input: as an error if the user named it, else as a warning.
void leave_out(const std::string& path, const std::string& why, bool was_named, const Ledger& ledger);

enum class Offer : std::uint8_t {
  taken,
  /// Too damaged to show its kind. It is an input all the same, with no records.
  damaged,
  left_out
};

/// `take` says whether it knows the content's kind, and may throw Unsupported. If not, the user is told why.
Offer offer_input(const std::unique_ptr<InputContent>& content, bool was_named, const Ledger& ledger,
                  const std::function<bool()>& take);

/// Tells what each input is from its content, enters it in the ledger, and gives it to the source of its
/// kind. Throws Error for a named file that none takes.
InputSources open_inputs(const MergeOptions& options, MergeContext& context);

}  // namespace tapewatch
