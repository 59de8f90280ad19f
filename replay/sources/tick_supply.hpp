#pragma once

#include <memory>
#include <span>
#include <tuple>

#include "decoders/text/record_sorter.hpp"
#include "decoders/vendors/tick_order.hpp"
#include "decoders/vendors/tick_reader.hpp"
#include "replay/sources/input_source.hpp"

namespace tapewatch {

/// A vendor's file that a merge has taken.
struct TickFile {
  InputId input = 0;
  vendors::TickFormat format;
  Duration clock_offset{};
  /// Null while it is closed and can be opened again.
  std::unique_ptr<InputContent> content;
  std::uint64_t bytes = 0;
  /// Known once it has been read through.
  bool shows_only_samples = false;
  InputPlace place;
};

/// One reading of a vendor's file, into the ledger, from its first block to its last.
class TickPass {
 public:
  TickPass(TickFile& file, MergeContext& context, vendors::Listings& defined);

  /// Leaves the block's ticks in intake(). False after the last, when the file has been closed.
  bool read_block();
  vendors::TickIntake& intake() { return intake_; }

 private:
  TickFile& file_;
  MergeContext& context_;
  vendors::TickIntake intake_;
  std::unique_ptr<vendors::TickReader> reader_;
  std::uint64_t bytes_counted_ = 0;
};

/// Ticks in the order of the replay, whichever way they were put in it.
class TickSupply {
 public:
  using Key = std::tuple<Timestamp, vendors::TickFormat::Content, InputId>;

  explicit TickSupply(vendors::TickFormat::Content content) : content_(content) {}
  virtual ~TickSupply() = default;

  Key key_of(const vendors::Tick& tick) const { return {tick.fields.time, content_, tick.fields.input}; }
  /// No tick has a lower key. The time is `never` once there are no more.
  virtual Key next_key() = 0;
  /// The next few ticks, valid until take(). Empty at the end.
  virtual std::span<const vendors::Tick> ready() = 0;
  virtual void take(std::size_t count) = 0;

 protected:
  vendors::TickFormat::Content content_;
};

/// A file that is nearly in order. It stays closed until the merge reaches its first tick.
class StreamedTicks final : public TickSupply {
 public:
  StreamedTicks(TickFile& file, const vendors::DepthGauge& gauge, MergeContext& context,
                vendors::Listings& defined);

  Key next_key() override;
  std::span<const vendors::Tick> ready() override;
  void take(std::size_t count) override { window_.take(count); }

 private:
  TickFile& file_;
  MergeContext& context_;
  vendors::Listings& defined_;
  Timestamp first_;
  vendors::TickWindow window_;
  std::optional<TickPass> pass_;
  bool has_begun_ = false;
};

/// Any number of files of one content, in any order. What exceeds the sorter's memory waits on disk.
class SortedTicks final : public TickSupply {
 public:
  using TickSupply::TickSupply;

  void add(std::span<const vendors::Tick> ticks);

  Key next_key() override;
  std::span<const vendors::Tick> ready() override;
  void take(std::size_t count) override { taken_ += count; }

 private:
  text::RecordSorter sorter_;
  std::vector<vendors::Tick> ready_;
  std::size_t taken_ = 0;
};

}  // namespace tapewatch
