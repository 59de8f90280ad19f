#pragma once

#include "db/tape/splice.hpp"
#include "replay/event_classes.hpp"

namespace tapewatch {

/// Files the events of one day of a splice by class.
class ClassWriter {
 public:
  ClassWriter(tape::TapeDraft& file, EventClasses& classes) : file_(file), classes_(classes) {}

  /// Turns must rise.
  void add(const Event& event, tape::Turn turn, Duration behind_all);
  /// For a root whose quotes are samples, which count only while it has no others.
  void note_samples(const OptionSymbol& series) {
    class_of(classes_.of_instrument(series)).spliced.has_history = true;
  }

  /// Fills in the day's classes, roots and ties.
  void finish(tape::SplicedDay& day);

 private:
  static constexpr std::size_t block_bytes = std::size_t{256} << 10;
  static constexpr std::size_t max_held_bytes = std::size_t{64} << 20;

  struct OpenBlock {
    tape::EventBlock block;
    tape::EventBlockWriter events;
  };
  struct OpenClass {
    tape::SplicedClass spliced;
    /// A report that waited for its order comes after later events, and so needs another block.
    std::vector<OpenBlock> blocks;
  };

  OpenClass& class_of(EventClasses::Id id);
  void file(OpenClass& open, const Event& event, tape::Turn turn, tape::Lateness lateness,
            bool is_its_first_class);
  void file_placed(Timestamp now);
  void write_blocks(OpenClass& open);

  tape::TapeDraft& file_;
  EventClasses& classes_;
  std::vector<OpenClass> open_;
  OpenClass gaps_;
  std::size_t held_bytes_ = 0;
  /// The latest of the events that are not quotes.
  Timestamp clock_;
};

}  // namespace tapewatch
