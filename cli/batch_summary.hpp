#pragma once

#include "cli/command.hpp"
#include "db/output/listing.hpp"
#include "replay/batch/batch.hpp"

// A batch as the user sees it. Tables go to standard output, and what needs attention to standard error.

namespace tapewatch {

/// A row for each task, and for each day that has none.
void print_batch_plan(const batch::Plan& plan, ListFormat format);

/// A row for each day. Returns the batch's exit status.
ExitStatus print_batch_summary(batch::Batch& batch, const batch::Plan& before, ListFormat format);

}  // namespace tapewatch
