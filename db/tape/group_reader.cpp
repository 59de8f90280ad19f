#include "db/tape/group_reader.hpp"

#include "db/tape/quote_block.hpp"

namespace tapewatch::tape {

SliceCache::Entry& SliceCache::entry_of(const SplicedLane& lane, const Cue& cue) {
  if (const auto known = std::ranges::find(entries_, &cue, &Entry::cue); known != entries_.end())
    return *known;
  if (entries_.size() == capacity) entries_.pop_back();
  const Slice& slice = splice_.lane_of(lane).slices[cue.slice];
  return entries_.emplace_front(Entry{&cue, splice_.file_of(lane).read(slice.directory, read_directory)});
}

std::optional<Chunk> SliceCache::find_block(const SplicedLane& lane, const Cue& cue,
                                            std::uint64_t root_bits) {
  const std::vector<DirectoryEntry>& directory = entry_of(lane, cue).directory;
  const auto found = std::ranges::lower_bound(directory, root_bits, {}, &DirectoryEntry::root_bits);
  return found != directory.end() && found->root_bits == root_bits ? std::optional(found->block)
                                                                   : std::nullopt;
}

std::shared_ptr<const CueTable> SliceCache::table(const SplicedLane& lane, const Cue& cue) {
  Entry& entry = entry_of(lane, cue);
  if (!entry.table) {
    thread_local std::string turns;
    splice_.file->read(cue.turns, turns);
    const auto table = splice_.file_of(lane).read(
        splice_.lane_of(lane).slices[cue.slice].rows,
        [&](std::string_view rows) { return std::make_shared<CueTable>(turns, rows); });
    if (cue.late_rows.bytes > 0) table->late_rows = splice_.file->read(cue.late_rows, read_late_rows);
    entry.table = table;
  }
  return entry.table;
}

/// Quotes on their way to the sink, from any of the blocks.
class GroupReader::Batch {
 public:
  explicit Batch(GroupSink& sink) : sink_(sink) {}

  /// Room for at least one.
  std::span<OptionQuote> room_for(QuoteOrigin origin) {
    if (origin != origin_ || count_ == quotes().size()) flush();
    origin_ = origin;
    return std::span(quotes()).subspan(count_);
  }
  void fill(std::size_t count) { count_ += count; }

  GroupSink& flush() {
    if (count_ > 0) sink_.on_quotes({quotes().data(), std::exchange(count_, 0)}, origin_);
    return sink_;
  }

 private:
  static std::array<OptionQuote, 512>& quotes() {
    thread_local std::array<OptionQuote, 512> memory;
    return memory;
  }

  GroupSink& sink_;
  QuoteOrigin origin_;
  std::size_t count_ = 0;
};

/// An open block.
class GroupReader::Cursor {
 public:
  Cursor(const TapeFile& file, Chunk chunk) : file_(file), chunk_(chunk) { file.read(chunk, content_); }
  virtual ~Cursor() = default;

  /// Of what it has next, or `no_turn`.
  Turn turn() const { return turn_; }
  /// Hands over what it has next, and perhaps more that comes before `end`.
  virtual void give(Turn end, Batch& batch) = 0;
  /// Passes over what it has next.
  virtual void skip() = 0;

 protected:
  const TapeFile& file_;
  Chunk chunk_;
  std::string content_;
  Turn turn_ = no_turn;
};

class GroupReader::EventCursor final : public Cursor {
 public:
  EventCursor(const TapeFile& file, Chunk chunk) : Cursor(file, chunk), events_(content_) { skip(); }

  void give(Turn /*end*/, Batch& batch) override {
    batch.flush().on_event(*next_);
    skip();
  }

  void skip() final {
    next_ = file_.decoding(chunk_, [&] { return events_.next(); });
    turn_ = next_ == nullptr ? no_turn : next_->turn;
  }

 private:
  EventBlockReader events_;
  const FiledEvent* next_ = nullptr;
};

class GroupReader::QuoteCursor final : public Cursor {
 public:
  QuoteCursor(const TapeFile& file, Chunk chunk, const RootInLane& root,
              std::shared_ptr<const CueTable> table)
      : Cursor(file, chunk),
        lane_(*root.lane),
        table_(std::move(table)),
        quotes_(file.decoding(chunk, [&] { return QuoteBlockReader(content_, root.tally->root_bits); })) {
    file_.decoding(chunk_, [&] { find_next(); });
  }

  void give(Turn end, Batch& batch) override {
    // The quotes of a late row go by themselves, and no others go beyond its start.
    const Turn row = turn_ >> position_bits << position_bits;
    if (const auto late = std::ranges::lower_bound(table_->late_rows, row, {}, &LateRow::first);
        late != table_->late_rows.end()) {
      if (late->first == row) batch.flush().on_late_quotes(from_epoch_ns(placing_->time_ns) + late->second);
      end = std::min(end, late->first == row ? row + max_row_messages : late->first);
    }
    const std::span<OptionQuote> room = batch.room_for(lane_.origin);
    batch.fill(file_.decoding(chunk_, [&] { return read_into(room, end); }));
  }

  void skip() override {
    OptionQuote unused;
    file_.decoding(chunk_, [&] { read_into({&unused, 1}, no_turn); });
  }

 private:
  [[gnu::flatten]] std::size_t read_into(std::span<OptionQuote> room, Turn end) {
    std::size_t count = 0;
    do {
      OptionQuote& quote = room[count++];
      quote.time = from_epoch_ns(placing_->time_ns);
      quote.record = placing_->record;
      quote.input = lane_.input;
      quote.channel = placing_->channel;
      quotes_.read(quote);
      find_next();
    } while (turn_ < end && count < room.size());
    return count;
  }

  [[gnu::always_inline]] void find_next() {
    for (std::uint64_t message = 0; (message = quotes_.next_message()) < table_->end(); pass_over()) {
      placing_ = table_->find(message);
      if (placing_ == nullptr) continue;
      turn_ = placing_->offset + message;
      return;
    }

    turn_ = no_turn;
  }

  [[gnu::noinline]] void pass_over() {
    OptionQuote unused;
    quotes_.read(unused);
  }

  const SplicedLane& lane_;
  std::shared_ptr<const CueTable> table_;
  QuoteBlockReader quotes_;
  const CueTable::Placing* placing_ = nullptr;
};

GroupReader::GroupReader(const ClassGroup& group, SliceCache& slices, Turn from)
    : slices_(slices), next_(from) {
  for (const SplicedClass* each : group.classes) {
    for (const EventBlock& block : each->blocks) {
      if (block.last >= from) unopened_.push_back({block.first, &block});
    }
  }
  for (const RootInLane& root : group.roots) {
    for (const Cue& cue : root.lane->cues) {
      if (cue.last >= from) unopened_.push_back({cue.first, nullptr, &cue, root});
    }
  }
  std::ranges::sort(unopened_, std::greater(), &Unopened::first);
}

GroupReader::~GroupReader() = default;

void GroupReader::open(const Unopened& block) {
  const Splice& splice = slices_.splice();
  if (block.events != nullptr)
    return cursors_.push_back(std::make_unique<EventCursor>(*splice.file, block.events->chunk));
  const SplicedLane& lane = *block.root.lane;
  if (const std::optional<Chunk> chunk = slices_.find_block(lane, *block.cue, block.root.tally->root_bits))
    cursors_.push_back(std::make_unique<QuoteCursor>(splice.file_of(lane), *chunk, block.root,
                                                     slices_.table(lane, *block.cue)));
}

void GroupReader::read(Turn end, GroupSink& sink) {
  // A heap, with the cursor that is due first at its front.
  const auto is_later = [](const auto& a, const auto& b) { return a->turn() > b->turn(); };
  const auto first_turn = [&](std::size_t open) { return open == 0 ? no_turn : cursors_.front()->turn(); };
  Batch batch(sink);
  for (;;) {
    const Turn unopened = unopened_.empty() ? no_turn : unopened_.back().first;
    if (std::min(unopened, first_turn(cursors_.size())) >= end) break;
    if (unopened <= first_turn(cursors_.size())) {
      open(unopened_.back());
      unopened_.pop_back();
      std::ranges::push_heap(cursors_, is_later);
      continue;
    }
    std::ranges::pop_heap(cursors_, is_later);
    Cursor& cursor = *cursors_.back();
    if (cursor.turn() < next_) {
      cursor.skip();
    } else {
      next_ = cursor.turn() + 1;
      cursor.give(std::min({end, unopened, first_turn(cursors_.size() - 1)}), batch);
    }
    cursor.turn() == no_turn ? cursors_.pop_back() : void(std::ranges::push_heap(cursors_, is_later));
  }
  batch.flush();
  std::erase_if(cursors_, [](const auto& cursor) { return cursor->turn() == no_turn; });
  std::ranges::make_heap(cursors_, is_later);
}

}  // namespace tapewatch::tape
