#include "replay/input_merge.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "decoders/fix/fix_decoder.hpp"
#include "decoders/miax/symbology.hpp"
#include "replay/input_set.hpp"

namespace tapewatch {
namespace {

/// Beyond this the oldest is released early, as if the reorder window were shorter.
constexpr std::size_t max_waiting_bytes = std::size_t{1} << 30;

/// Gives MIAX's ids their names on the way to the caller's sink.
class NamingSink final : public FeedSink {
 public:
  explicit NamingSink(FeedSink& next) : next_(next) {}

  void on_event(Event&& event) override {
    symbology_.resolve(event);
    next_.on_event(std::move(event));
  }
  void on_quotes(std::span<const OptionQuote> quotes) override { next_.on_quotes(quotes); }
  RootChoice* root_choice() override { return next_.root_choice(); }
  void on_passed_over(std::uint64_t count, Timestamp time, Source last) override {
    next_.on_passed_over(count, time, last);
  }

 private:
  FeedSink& next_;
  miax::Symbology symbology_;
};

/// Decoded events that wait for their turn, in order of time and then of arrival.
class WaitingEvents final : public EventSink {
 public:
  void on_event(Event&& event) override {
    const Timestamp time = event.time;
    events_.emplace_hint(events_.end(), time, std::move(event));
  }

  Timestamp next_time() const { return events_.empty() ? never : events_.begin()->first; }
  Event take_next() { return std::move(events_.extract(events_.begin()).mapped()); }
  std::size_t bytes_held() const { return events_.size() * sizeof(Event); }

 private:
  std::multimap<Timestamp, Event> events_;
};

/// A session's inbound messages take the capture's time, already corrected. Reports state their own.
class ExchangeClockCorrection final : public EventSink {
 public:
  ExchangeClockCorrection(const std::vector<Duration>& offsets, EventSink& next)
      : offsets_(offsets), next_(next) {}

  void on_event(Event&& event) override {
    if (std::holds_alternative<Report>(event.body)) event.time += offsets_[event.source.input];
    next_.on_event(std::move(event));
  }

 private:
  const std::vector<Duration>& offsets_;
  EventSink& next_;
};

/// Always reads the capture that is furthest behind, and releases whatever is more than the reorder
/// window older than that. The order of reading depends on the inputs alone, never on threads.
class Merge {
 public:
  Merge(const MergeOptions& options, const Settings& settings, Ledger& ledger, FeedSink& sink)
      : options_(options),
        window_(settings.input.reorder_ms),
        ledger_(ledger),
        sink_(sink),
        fix_(settings, ledger),
        text_(ledger, fix_),
        fragments_(ledger),
        feeds_(settings, ledger, sink_, waiting_),
        sessions_(settings, ledger, fix_, corrected_),
        spare_threads_(options.threads - 1) {
    inputs_ = open_inputs(options.inputs, settings.input, text_, {ledger, fragments_, feeds_, sessions_},
                          spare_threads_);
  }

  /// False if it stopped at `until`.
  bool run() {
    for (CaptureSource& capture : inputs_.captures) behind_.emplace(capture.frontier(), &capture);
    while (!behind_.empty()) {
      CaptureSource& capture = *behind_.begin()->second;
      sessions_.advance_to(capture.frontier());
      const Timestamp horizon = std::min(capture.frontier() - window_, sessions_.earliest_held());
      release_before(horizon);
      if (horizon > options_.until) return false;
      read_from(capture);
      report_progress();
    }
    fragments_.finish();
    sessions_.finish();
    release_before(never);
    return options_.until == never;
  }

  void flush() { feeds_.flush(); }

 private:
  using Place = std::pair<Timestamp, CaptureSource*>;
  struct FurthestBehind {
    bool operator()(const Place& a, const Place& b) const {
      return std::pair(a.first, a.second->input()) < std::pair(b.first, b.second->input());
    }
  };

  void read_from(CaptureSource& capture) {
    auto place = behind_.extract(behind_.begin());
    if (!capture.is_open()) open(capture);
    const std::uint64_t before = capture.content().file().bytes_read();
    const bool more = capture.read_some(window_ / 16);
    bytes_read_ += capture.content().file().bytes_read() - before;
    if (more) {
      place.value().first = capture.frontier();
      behind_.insert(std::move(place));
      return;
    }
    spare_threads_ += capture.content().threads_used();
    capture.close();
  }

  void open(CaptureSource& capture) {
    InputContent& content = capture.open();
    // No capture takes a second thread while another might go without.
    const auto share = static_cast<unsigned>(spare_threads_ / (behind_.size() + 1));
    content.use_threads(std::min(spare_threads_, std::max(share, 1U)));
    spare_threads_ -= content.threads_used();
  }

  void release_before(Timestamp horizon) {
    for (;;) {
      const Timestamp text_time = text_.next_time();
      const Timestamp event_time = std::min(text_time, waiting_.next_time());
      const Timestamp time = std::min(feeds_.next_due(), event_time);
      const bool overfull = feeds_.bytes_held() + waiting_.bytes_held() > max_waiting_bytes;
      if ((time >= horizon && !overfull) || time > options_.until) break;
      if (feeds_.next_due() == time) {
        feeds_.release_next();
      } else {
        feeds_.flush();
        text_time == time ? text_.emit_next(sink_) : release_waiting();
      }
      clock_ = std::max(clock_, time);
      report_progress();
    }
    feeds_.set_horizon(clock_);
  }

  void release_waiting() {
    Event event = waiting_.take_next();
    if (event.time < clock_) ledger_.warn_out_of_order(event.source, clock_ - event.time);
    sink_.on_event(std::move(event));
  }

  void report_progress() {
    constexpr unsigned every = 4096;
    if (++steps_ % every == 0 && options_.on_progress)
      options_.on_progress({bytes_read_, inputs_.capture_bytes, clock_});
  }

  const MergeOptions& options_;
  Duration window_;
  Ledger& ledger_;
  NamingSink sink_;
  InputSet inputs_;
  WaitingEvents waiting_;
  ExchangeClockCorrection corrected_{inputs_.clock_offsets, waiting_};
  FixDecoder fix_;
  TextInputs text_;
  Fragments fragments_;
  MulticastFeeds feeds_;
  MemberSessions sessions_;

  std::set<Place, FurthestBehind> behind_;
  unsigned spare_threads_;
  Timestamp clock_;
  std::uint64_t bytes_read_ = 0;
  unsigned steps_ = 0;
};

}  // namespace

void merge_inputs(const MergeOptions& options, const Settings& settings, Ledger& ledger, FeedSink& sink) {
  Merge merge(options, settings, ledger, sink);
  const bool complete = merge.run();
  merge.flush();
  ledger.finish();
  if (complete) require_something_recognised(ledger);
}

}  // namespace tapewatch
