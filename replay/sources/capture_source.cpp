#include <deque>
#include <set>

#include "replay/sources/capture_file.hpp"
#include "replay/sources/input_source.hpp"
#include "replay/sources/waiting_events.hpp"

namespace tapewatch {
namespace {

/// Beyond this the oldest is released early, as if the reorder window were shorter.
constexpr std::size_t max_waiting_bytes = std::size_t{1} << 30;

/// Always reads the capture that is furthest behind, and releases whatever is more than the reorder
/// window older than that. The order of reading depends on the inputs alone, never on threads.
class CaptureSource final : public InputSource {
 public:
  explicit CaptureSource(MergeContext& context)
      : context_(context),
        window_(context.settings.input.reorder_ms),
        filter_(context.settings.input.filter),
        fragments_(context.ledger),
        feeds_(context.settings, context.ledger, context.symbology, context.sink, waiting_),
        sessions_(context.settings, context.ledger, context.fix, waiting_) {}

  bool add(InputId input, std::unique_ptr<InputContent>& content, Duration clock_offset) override {
    const auto format = capture_format(content->start());
    if (!format) return false;
    Ledger& ledger = context_.ledger;
    ledger.input(input).format = *format;
    ledger.name_records(input, "packet");
    context_.bytes_total += content->file().size();

    files_.emplace_back(input, std::move(content), clock_offset,
                        PacketHandlers{ledger, filter_, fragments_, feeds_, sessions_});
    return true;
  }

  void start() override {
    for (CaptureFile& file : files_) behind_.emplace(file.frontier(), &file);
    move_horizon();
  }

  Due next_due() override {
    const Due held = std::min(Due{feeds_.next_due(), Precedence::multicast},
                              Due{waiting_.next_time(), Precedence::sessions});
    const bool overfull = feeds_.bytes_held() + waiting_.bytes_held() > max_waiting_bytes;
    return overfull ? held : std::min(held, Due{horizon_, Precedence::reading});
  }

  void advance(Due limit) override {
    constexpr int most_steps = 16;
    Due due = next_due();
    for (int step = 0; step < most_steps && due <= limit && due.time != never; ++step, due = next_due()) {
      if (due.precedence == Precedence::reading) {
        read_furthest_behind();
        continue;
      }
      due.precedence == Precedence::multicast ? feeds_.release_next() : release_waiting();
      context_.clock = std::max(context_.clock, due.time);
    }
  }

  void flush() override { feeds_.flush(); }

 private:
  using Place = std::pair<Timestamp, CaptureFile*>;
  struct FurthestBehind {
    bool operator()(const Place& a, const Place& b) const {
      return std::pair(a.first, a.second->input()) < std::pair(b.first, b.second->input());
    }
  };

  void move_horizon() {
    if (behind_.empty()) {
      fragments_.finish();
      sessions_.finish();
      horizon_ = never;
      return;
    }
    const Timestamp frontier = behind_.begin()->first;
    sessions_.advance_to(frontier);
    horizon_ = std::min(frontier - window_, sessions_.earliest_held());
  }

  void read_furthest_behind() {
    feeds_.set_horizon(context_.clock);
    auto place = behind_.extract(behind_.begin());
    CaptureFile& file = *place.value().second;
    if (!file.is_open()) open(file);
    const std::uint64_t before = file.content().file().bytes_read();
    const bool more = file.read_some(window_ / 16);
    context_.bytes_read += file.content().file().bytes_read() - before;
    if (more) {
      place.value().first = file.frontier();
      behind_.insert(std::move(place));
    } else {
      context_.spare_threads += file.content().threads_used();
      file.close();
    }
    move_horizon();
  }

  void open(CaptureFile& file) {
    InputContent& content = file.open();
    unsigned& spare = context_.spare_threads;
    // No capture takes a second thread while another might go without.
    const auto share = static_cast<unsigned>(spare / (behind_.size() + 1));
    content.use_threads(std::min(spare, std::max(share, 1U)));
    spare -= content.threads_used();
  }

  void release_waiting() {
    feeds_.flush();
    Event event = waiting_.take_next();
    if (context_.fix.is_retracted(event))
      return context_.ledger.skip_messages(event.source, "fix_refused_request");
    if (event.time < context_.clock)
      context_.ledger.warn_out_of_order(event.source, context_.clock - event.time);
    context_.sink.on_event(std::move(event));
  }

  MergeContext& context_;
  Duration window_;

  WaitingEvents waiting_;
  PacketFilter filter_;
  Fragments fragments_;
  MulticastFeeds feeds_;
  MemberSessions sessions_;
  std::deque<CaptureFile> files_;
  std::set<Place, FurthestBehind> behind_;
  /// Whatever is still to be read should be no earlier.
  Timestamp horizon_;
};

}  // namespace

std::unique_ptr<InputSource> capture_source(MergeContext& context) {
  return std::make_unique<CaptureSource>(context);
}

}  // namespace tapewatch
