#include <algorithm>
#include <deque>
#include <map>
#include <set>

#include "model/batch_worker.hpp"
#include "replay/sources/input_source.hpp"
#include "replay/sources/print_copies.hpp"
#include "replay/sources/tick_emitter.hpp"
#include "replay/sources/tick_supply.hpp"

namespace tapewatch {
namespace {

using Content = vendors::TickFormat::Content;

/// Vendors' tick files. Nothing in a file says what order it is in, and a wrong guess would judge prints
/// against the wrong quotes, so:
///
/// 1. Definitions are read first, since other files may need their ids.
/// 2. A large file is read once to gauge its order. That stops as soon as it proves to be far out of order.
/// 3. One that is nearly in order is read again as the merge goes.
/// 4. The others, small files and pipes are read at once into a sorter.
///
/// Either way its ticks come out in the same order.
class VendorSource final : public InputSource {
 public:
  explicit VendorSource(MergeContext& context) : context_(context), emitter_(context.sink, defined_) {}

  bool add(InputId input, std::unique_ptr<InputContent>& content, Duration clock_offset) override {
    std::optional<vendors::TickFormat> format = vendors::recognise_ticks(content->start());
    if (!format) return false;
    context_.ledger.input(input).format = format->title;
    context_.ledger.name_records(input,
                                 format->encoding == vendors::TickFormat::Encoding::csv ? "line" : "record");
    TickFile& file = files_.emplace_back(
        TickFile{input, std::move(*format), clock_offset, nullptr, content->file().size()});
    file.place = content->file().place();
    context_.bytes_total += file.bytes;
    if (!content->file().can_reopen()) file.content = std::move(content);
    by_input_.resize(input);
    by_input_.push_back(&file);
    return true;
  }

  void start() override {
    for (TickFile& file : files_) {
      if (file.format.content == Content::definitions) sort(file);
    }
    for (TickFile& file : files_) {
      if (file.format.content != Content::definitions && !stream(file)) sort(file);
    }
    for (auto& [content, sorted] : sorted_) enqueue(sorted);
    for (StreamedTicks& streamed : streamed_) enqueue(streamed);
  }

  Due next_due() override {
    return {queue_.empty() ? never : std::get<Timestamp>(queue_.begin()->first), Precedence::vendors};
  }

  void advance(Due limit) override {
    auto place = queue_.extract(queue_.begin());
    TickSupply& supply = *place.mapped();
    const TickSupply::Key rival = queue_.empty() ? TickSupply::Key{never, {}, 0} : queue_.begin()->first;
    std::size_t count = 0;
    for (const vendors::Tick& tick : supply.ready().first(std::min(most_steps, supply.ready().size()))) {
      if (supply.key_of(tick) > rival || Due{tick.fields.time, Precedence::vendors} > limit) break;
      const TickFile& file = *by_input_[tick.fields.input];
      if (tick.fields.time < last_)
        throw Error(context_.ledger.place({file.input, 0}) + ": the file changed while it was being read");
      last_ = tick.fields.time;
      if (!tick.is_print() || !is_copy(tick, file))
        emitter_.emit(tick, {file.format.feed, file.shows_only_samples});
      ++count;
    }
    supply.take(count);
    context_.clock = std::max(context_.clock, last_);
    place.key() = supply.next_key();
    if (std::get<Timestamp>(place.key()) != never) queue_.insert(std::move(place));
  }

  void flush() override { emitter_.flush(); }

 private:
  static constexpr std::uint64_t least_streamed_bytes = 256 << 10;
  /// Each stream holds buffers and a window of ticks.
  static constexpr std::ptrdiff_t most_streams_at_once = 16;
  static constexpr std::size_t most_steps = 256;
  /// So light that reading can run on while the sorter sorts and spills.
  static constexpr std::size_t blocks_weight = 32;

  bool is_copy(const vendors::Tick& tick, const TickFile& file) {
    if (files_.size() == 1) return false;
    const std::optional<InputId> first = copies_.first_source(tick, file.format.feed);
    if (first && warned_of_copies_.insert(file.input).second) {
      context_.ledger.warn({file.input, tick.fields.record}, "this print is also in " +
                                                                 context_.ledger.place({*first, 0}) +
                                                                 "; each such print is replayed once");
    }
    return first.has_value();
  }

  void sort(TickFile& file) {
    SortedTicks& sorted = sorted_.try_emplace(file.format.content, file.format.content).first->second;
    TickPass pass(file, context_, defined_);
    std::optional<BatchWorker<std::vector<vendors::Tick>>> sorter;
    if (context_.spare_threads > 0 && file.bytes >= least_streamed_bytes)
      sorter.emplace([&](const std::vector<vendors::Tick>& block) { sorted.add(block); });
    for (bool has_more = true; has_more; pass.intake().ticks.clear()) {
      has_more = pass.read_block();
      sorter ? sorter->add(pass.intake().ticks, blocks_weight) : sorted.add(pass.intake().ticks);
    }
    if (sorter) sorter->drain();
  }

  bool stream(TickFile& file) {
    if (file.content || file.bytes < least_streamed_bytes) return false;
    const std::optional<vendors::DepthGauge> gauge = gauge_order(file);
    if (!gauge) return false;
    const auto overlaps = [&](const auto& span) {
      return span.first <= gauge->last() && gauge->first() <= span.second;
    };
    if (std::ranges::count_if(spans_, overlaps) >= most_streams_at_once) return false;
    spans_.emplace_back(gauge->first(), gauge->last());
    streamed_.emplace_back(file, *gauge, context_, defined_);
    return true;
  }

  /// Nothing if the file is too far out of order, or has no tick.
  std::optional<vendors::DepthGauge> gauge_order(TickFile& file) {
    InputContent content(file.place);
    content.skip_digest(context_.spare_threads);
    Ledger unheard;
    const InputId input = unheard.add_input(content.file().path());
    unheard.name_records(input, "line");
    vendors::TickIntake intake(unheard, input, file.format.feed, file.format.channel, file.clock_offset);
    intake.wants_only_times = true;
    const auto reader = vendors::open_ticks(file.format, content, defined_);
    vendors::DepthGauge gauge;
    for (bool has_more = true; has_more; intake.ticks.clear()) {
      has_more = reader->read_block(intake);
      if (!gauge.add(intake.ticks)) return std::nullopt;
    }
    file.shows_only_samples = intake.shows_only_samples();
    return gauge.first() == never ? std::nullopt : std::optional(gauge);
  }

  void enqueue(TickSupply& supply) {
    const TickSupply::Key key = supply.next_key();
    if (std::get<Timestamp>(key) != never) queue_.emplace(key, &supply);
  }

  MergeContext& context_;
  vendors::Listings defined_;
  TickEmitter emitter_;
  PrintCopies copies_;
  std::set<InputId> warned_of_copies_;
  std::deque<TickFile> files_;
  std::vector<const TickFile*> by_input_;
  std::map<Content, SortedTicks> sorted_;
  std::deque<StreamedTicks> streamed_;
  /// When each stream begins and ends.
  std::vector<std::pair<Timestamp, Timestamp>> spans_;
  std::multimap<TickSupply::Key, TickSupply*> queue_;
  Timestamp last_;
};

}  // namespace

std::unique_ptr<InputSource> vendor_source(MergeContext& context) {
  return std::make_unique<VendorSource>(context);
}

}  // namespace tapewatch
