#pragma once

#include <string>

#include "db/published_run.hpp"

namespace tapewatch {

// What a run says of its prints, in the same words on the terminal and on a page.

/// "16 of 98 judged for trade-throughs; not judged: 82 of types that are not judged"
std::string prints_phrase(const PublishedRun& run);

/// A warning of books that lack quotes. Empty if there are none.
std::string crossed_books_phrase(const PublishedRun& run);

}  // namespace tapewatch
