#pragma once

#include <functional>

#include "decoders/input/input_content.hpp"
#include "decoders/input/input_list.hpp"

namespace tapewatch {

/// Takes what walk_inputs() finds.
struct InputVisitor {
  /// `was_named` is false for one found in a folder or an archive, which may be something else altogether.
  std::function<void(std::unique_ptr<InputContent>& content, bool was_named)> on_input;
  /// Comes after those of its members that could be listed.
  std::function<void(InputContent& content, const Archive& archive)> on_damaged_archive;
  std::function<void(const std::string& path, const std::string& why, bool was_named)> on_left_out;
};

/// Opens the file, or if it is an archive, each of its members that is not hidden, in the archive's order.
void walk_inputs(const ListedInput& file, const InputVisitor& visitor);

}  // namespace tapewatch
