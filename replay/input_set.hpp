#pragma once

#include "decoders/input/input_list.hpp"
#include "replay/sources/input_source.hpp"

namespace tapewatch {

inline constexpr std::string_view of_no_known_kind =
    "not a pcap, pcapng, FIX log, event file or vendor's tick file";

/// The correction that `input.clock_offsets` makes to this file.
Duration clock_offset_of(const std::string& path, const InputSettings& settings);

void warn_of_unused_offsets(const std::vector<ListedInput>& inputs, const InputSettings& settings,
                            const Ledger& ledger);

/// Tells what each input is from its content, enters it in the ledger, and gives it to the source of its
/// kind. Throws Error for a named file that none takes.
InputSources open_inputs(const std::vector<std::string>& arguments, MergeContext& context);

/// Throws Error, saying what the inputs held instead, if no message of any feed was read.
void require_something_recognised(const Ledger& ledger);

}  // namespace tapewatch
