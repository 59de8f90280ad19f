#include "replay/tape/class_writer.hpp"

#include <algorithm>

#include "replay/class_filter.hpp"

namespace tapewatch {
namespace {

bool makes_history(const EventBody& body) {
  return !std::holds_alternative<Gap>(body) && !std::holds_alternative<Trade>(body) &&
         !std::holds_alternative<SeriesDefinition>(body) && !std::holds_alternative<Status>(body) &&
         !std::holds_alternative<Bulletin>(body);
}

}  // namespace

ClassWriter::OpenClass& ClassWriter::class_of(EventClasses::Id id) {
  while (open_.size() <= id)
    open_.push_back({{classes_.family(static_cast<EventClasses::Id>(open_.size()))}});
  return open_[id];
}

void ClassWriter::add(const Event& event, tape::Turn turn, Duration behind_all) {
  const tape::Lateness lateness{behind_all, std::max(clock_ - event.time, Duration{})};
  if (!is_quotation(event.body)) clock_ += std::max(event.time - clock_, Duration{});
  const EventClasses::Ids ids = classes_.place(event, turn);
  file_placed(event.time);
  for (const EventClasses::Id id : ids) file(class_of(id), event, turn, lateness, id == ids.front());
  if (std::holds_alternative<Gap>(event.body)) file(gaps_, event, turn, lateness, true);
  if (held_bytes_ <= max_held_bytes) return;
  for (OpenClass& open : open_) write_blocks(open);
}

void ClassWriter::file_placed(Timestamp now) {
  for (const EventClasses::Placed& placed : classes_.take_placed(now))
    file(class_of(placed.its_class), placed.event, placed.tag, {}, true);
}

void ClassWriter::file(OpenClass& open, const Event& event, tape::Turn turn, tape::Lateness lateness,
                       bool is_its_first_class) {
  tape::SplicedClass& spliced = open.spliced;
  ++spliced.events;
  spliced.has_history = spliced.has_history || makes_history(event.body);
  if (is_its_first_class && !concerns_every_class(event.body) && spliced.skippable++ == 0)
    spliced.first_skippable = event.source;

  auto block =
      std::ranges::find_if(open.blocks, [&](const OpenBlock& each) { return each.block.last < turn; });
  if (block == open.blocks.end())
    block = open.blocks.insert(block, {{.first = turn, .first_time = event.time}});
  block->block.last = turn;
  held_bytes_ -= block->events.content().size();
  block->events.add(turn, lateness, event);
  held_bytes_ += block->events.content().size();
  if (block->events.content().size() >= block_bytes) write_blocks(open);
}

void ClassWriter::write_blocks(OpenClass& open) {
  for (OpenBlock& each : std::exchange(open.blocks, {})) {
    each.block.chunk = file_.add(each.events.content());
    open.spliced.blocks.push_back(each.block);
    held_bytes_ -= each.events.content().size();
  }
}

void ClassWriter::finish(tape::SplicedDay& day) {
  file_placed(never);
  classes_.forget_ids();
  class_of(static_cast<EventClasses::Id>(classes_.count() - 1));
  for (OpenClass& open : open_) {
    write_blocks(open);
    day.classes.push_back(std::move(open.spliced));
  }
  write_blocks(gaps_);
  day.gaps = std::move(gaps_.spliced);
  day.defined_roots.assign(classes_.defined_roots().begin(), classes_.defined_roots().end());
  day.ties.assign(classes_.ties().begin(), classes_.ties().end());
}

}  // namespace tapewatch
