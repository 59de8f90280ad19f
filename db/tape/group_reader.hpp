#pragma once

#include <deque>

#include "db/tape/class_groups.hpp"

namespace tapewatch::tape {

/// Takes a group's events and quotes in their turns.
class GroupSink {
 public:
  virtual ~GroupSink() = default;
  virtual void on_event(const FiledEvent& filed) = 0;
  virtual void on_quotes(std::span<const OptionQuote> quotes, QuoteOrigin origin) = 0;
  /// The next quotes are out of order: other classes had got as far as this.
  virtual void on_late_quotes(Timestamp /*latest*/) {}
};

/// What the readers of one thread share: the slices that they have opened lately.
class SliceCache {
 public:
  explicit SliceCache(const Splice& splice) : splice_(splice) {}

  const Splice& splice() const { return splice_; }
  /// Nothing if the cue's slice has no quote of the root.
  std::optional<Chunk> find_block(const SplicedLane& lane, const Cue& cue, std::uint64_t root_bits);
  std::shared_ptr<const CueTable> table(const SplicedLane& lane, const Cue& cue);

 private:
  static constexpr std::size_t capacity = 8;

  struct Entry {
    const Cue* cue = nullptr;
    std::vector<DirectoryEntry> directory;
    std::shared_ptr<const CueTable> table;
  };

  Entry& entry_of(const SplicedLane& lane, const Cue& cue);

  const Splice& splice_;
  std::deque<Entry> entries_;
};

/// Reads the blocks of one group, and no others. Throws Error if one is damaged.
class GroupReader {
 public:
  /// It leaves out what comes before the turn `from`.
  GroupReader(const ClassGroup& group, SliceCache& slices, Turn from = 0);
  ~GroupReader();

  /// Goes on as far as the turn before `end`.
  void read(Turn end, GroupSink& sink);

 private:
  struct Unopened {
    Turn first = 0;
    /// One of these two.
    const EventBlock* events = nullptr;
    const Cue* cue = nullptr;
    RootInLane root;
  };
  class Batch;
  class Cursor;
  class EventCursor;
  class QuoteCursor;

  void open(const Unopened& block);

  SliceCache& slices_;
  /// The last comes first.
  std::vector<Unopened> unopened_;
  std::vector<std::unique_ptr<Cursor>> cursors_;
  /// An event of two classes is filed in both, so what is before this has been read.
  Turn next_;
};

}  // namespace tapewatch::tape
