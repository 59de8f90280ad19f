#include "db/output/print_phrases.hpp"

#include <fmt/core.h>

#include "model/text.hpp"

namespace tapewatch {

std::string prints_phrase(const PublishedRun& run) {
  constexpr auto reasons =
      names("", "cancelling or correcting another", "of other types, such as auctions and multi-leg trades",
            "with no known sale condition", "in strategies or stocks", "out of hours",
            "during an opening rotation", "in the home venue's auctions", "with no other venue's quote");
  static_assert(reasons.size() == spellings<Judgement>.size());
  if (!run.prints) return fmt::format("not counted by tapewatch {}", run.version);
  std::uint64_t total = 0;
  std::uint64_t judged = 0;
  std::string others;
  for (const auto& [judgement, prints] : *run.prints) {
    const auto count = static_cast<std::uint64_t>(prints);
    total += count;
    if (judgement == Judgement::judged) {
      judged = count;
    } else {
      others += fmt::format("; {}{} {}", others.empty() ? "not judged: " : "", with_commas(count),
                            reasons[static_cast<std::size_t>(judgement)]);
    }
  }
  return total == 0 ? "none"
                    : fmt::format("{} of {} judged for trade-throughs{}", with_commas(judged),
                                  with_commas(total), others);
}

std::string crossed_books_phrase(const PublishedRun& run) {
  if (run.crossed_books.empty()) return "";
  const CrossedSeries& worst = run.crossed_books.front();
  const std::size_t others = run.crossed_books.size() - 1;
  return fmt::format(
      "the book in {} was crossed at {} of its {} judged prints{}, so quotes must be missing or stale; a "
      "crossed "
      "market excuses a trade-through, and the alerts that remain have low confidence",
      to_string(worst.instrument), worst.crossed, worst.prints,
      others == 0 ? ""
                  : fmt::format(", and the view crossed_books lists {} more like it", with_commas(others)));
}

}  // namespace tapewatch
