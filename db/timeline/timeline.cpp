#include "db/timeline/timeline.hpp"

#include "db/timeline/story.hpp"

namespace tapewatch {

Timeline read_timeline(const Database& db, const TimelineQuery& query) {
  const sql::Snapshot snapshot(db);
  check_label(db, query.scope.label);
  Story story(db, find_cast(db, query));
  tell_of_orders(story);
  tell_of_auctions(story);
  tell_of_the_record(story);

  Timeline timeline{story.take_in_order(), story.cast().cut_short};
  if (query.limit && std::ssize(timeline.entries) > *query.limit) {
    timeline.entries.resize(static_cast<std::size_t>(*query.limit));
    timeline.cut_short = true;
  }
  return timeline;
}

}  // namespace tapewatch
