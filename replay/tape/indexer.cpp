#include "replay/tape/indexer.hpp"

#include <fmt/core.h>

#include "decoders/capture/capture_reader.hpp"
#include "decoders/input/input_walk.hpp"
#include "decoders/text/text_inputs.hpp"
#include "decoders/vendors/tick_reader.hpp"
#include "replay/input_set.hpp"
#include "replay/tape/capture_keeper.hpp"

namespace tapewatch {
namespace {

/// Keeps each piece of some content in a part as it is read.
class KeepingStream final : public ByteStream {
 public:
  KeepingStream(ByteStream& content, tape::TapeDraft& file, tape::PartFooter& footer)
      : content_(content), file_(file), footer_(footer) {}

  std::string_view next() override {
    const std::string_view piece = content_.next();
    if (!piece.empty()) footer_.content.push_back(file_.add(piece));
    footer_.content_bytes += piece.size();
    return piece;
  }

 private:
  ByteStream& content_;
  tape::TapeDraft& file_;
  tape::PartFooter& footer_;
};

std::shared_ptr<const tape::Part> open_part(const std::string& path) {
  return std::make_shared<tape::Part>(std::make_shared<tape::TapeFile>(path, tape::TapeFile::Hold::if_few));
}

/// Whoever reads a part that is not sound will name it.
std::optional<tape::PartFooter> footer_if_sound(const std::string& path) {
  try {
    return open_part(path)->footer;
  } catch (const Error&) {
    return std::nullopt;
  }
}

class Indexer {
 public:
  Indexer(const TapeFolder& folder, const MergeOptions& options, const InputSettings& settings,
          const Ledger& ledger, std::size_t slice_messages)
      : folder_(folder),
        options_(options),
        settings_(settings),
        ledger_(ledger),
        slice_messages_(slice_messages) {}

  std::vector<IndexedInput> index(const std::vector<ListedInput>& files) {
    if (!folder_.is_temporary()) require_filter_of_tape();
    for (const ListedInput& file : files) progress_.bytes_total += file.size;
    const InputVisitor visitor{
        [&](std::unique_ptr<InputContent>& content, bool was_named) { index_input(content, was_named); },
        [&](InputContent& content, const Archive& archive) { index_damaged_archive(content, archive); },
        [&](const std::string& path, const std::string& why, bool was_named) {
          leave_out(path, why, was_named, ledger_);
        }};
    for (const ListedInput& file : files) {
      outer_path_ = file.path;
      std::error_code is_a_pipe;
      real_path_ = std::filesystem::canonical(file.path, is_a_pipe);
      members_ = 0;
      walk_inputs(file, visitor);
      progress_.bytes_read += file.size;
    }
    return std::move(indexed_);
  }

 private:
  tape::PartFooter footer_for(const InputContent& content) {
    return {.path = content.file().path(),
            .outer_path = outer_path_,
            .member = members_++,
            .real_path = real_path_};
  }

  void index_input(std::unique_ptr<InputContent>& content, bool was_named) {
    tape::TapeDraft draft(folder_.path(), tape::FileKind::part);
    tape::PartFooter footer = footer_for(*content);
    const Offer offer = offer_input(content, was_named, ledger_, [&] {
      return keep_capture(*content, draft, footer) || keep_content(*content, draft, footer);
    });
    if (offer == Offer::damaged) footer.content.clear();
    if (offer != Offer::left_out) publish(draft, footer, content->finish());
  }

  void index_damaged_archive(InputContent& content, const Archive& archive) {
    tape::TapeDraft draft(folder_.path(), tape::FileKind::part);
    tape::PartFooter footer = footer_for(content);
    InputEnding ending = content.finish();
    ending.wrapping.insert(0, archive.format());
    if (ending.damage.empty()) ending.damage = archive.damage();
    publish(draft, footer, std::move(ending));
  }

  bool keep_capture(InputContent& content, tape::TapeDraft& draft, tape::PartFooter& footer) {
    constexpr std::size_t telling_bytes = 64;
    constexpr std::uint64_t packets_between_reports = 4096;
    if (!capture_format(content.start())) return false;
    footer.content = {draft.add(content.start().substr(0, telling_bytes))};
    footer.filter = settings_.filter;
    // The threads go first to decompressing, then to writing slices, and then to the digest.
    const unsigned spare = options_.threads - 1;
    const bool writes_apart = spare > (content.is_compressed() ? 1 : 0);
    content.use_threads(spare - (writes_apart ? 1 : 0));
    using Thread = tape::LaneWriter::Thread;
    CaptureKeeper keeper(draft, footer, writes_apart ? Thread::own : Thread::callers, slice_messages_);
    CaptureReader reader(content);
    for (Packet packet; reader.next(packet);) {
      keeper.add(packet);
      if (footer.packet_count % packets_between_reports == 0) report_progress(content);
    }
    keeper.finish();
    footer.packets_damage = reader.damage();
    return true;
  }

  bool keep_content(InputContent& content, tape::TapeDraft& draft, tape::PartFooter& footer) {
    KeepingStream kept(content, draft, footer);
    const auto warn = [&](const std::string& warning) { ledger_.warn(footer.path + ": " + warning); };
    if (!vendors::recognise_ticks(content.start()) && !TextInputs::recognises(kept, warn)) return false;
    content.use_threads(options_.threads - 1);
    while (!kept.next().empty()) report_progress(content);
    return true;
  }

  void report_progress(const InputContent& content) const {
    if (options_.on_progress)
      options_.on_progress({progress_.bytes_read + content.file().bytes_read(), progress_.bytes_total});
  }

  void publish(tape::TapeDraft& draft, tape::PartFooter& footer, InputEnding ending) {
    footer.sha256 = std::move(ending.sha256);
    footer.bytes = ending.bytes;
    footer.wrapping = std::move(ending.wrapping);
    footer.damage = std::move(ending.damage);
    std::shared_ptr<const tape::Part> part = folder_.is_temporary() ? nullptr : sound_part(part_name(footer));
    const bool is_new = !part;
    if (is_new)
      part = std::make_shared<tape::Part>(folder_.publish(draft, pack_footer(footer), part_name(footer)));
    require_same_filter(*part, settings_);
    const bool has_moved = !folder_.is_temporary() && remove_parts_left_behind(footer);
    indexed_.push_back({footer.path, std::move(part), is_new && !has_moved});
  }

  /// Null if the tape has no such part, or only a damaged one.
  std::shared_ptr<const tape::Part> sound_part(const std::string& name) const {
    const std::string path = folder_.path() / name;
    if (!std::filesystem::exists(path)) return nullptr;
    try {
      std::shared_ptr<const tape::Part> part = open_part(path);
      part->verify();
      return part;
    } catch (const tape::DamagedTape&) {
      ledger_.warn(path + ": the part was damaged, and is replaced");
      return nullptr;
    }
  }

  /// A file that has moved is the same input under another path. A copy that stands beside its original is
  /// another input, as it is to a merge.
  bool remove_parts_left_behind(const tape::PartFooter& footer) const {
    bool has_moved = false;
    for (const std::string& path : folder_.files(tape::FileKind::part, tape::name_prefix(footer.sha256))) {
      const std::optional<tape::PartFooter> other =
          path.ends_with(part_name(footer)) ? std::nullopt : footer_if_sound(path);
      std::error_code is_gone;
      if (!other || other->member != footer.member || std::filesystem::exists(other->real_path, is_gone))
        continue;
      folder_.remove_splices_if([&](const std::string& /*its_path*/, const tape::SpliceFooter& splice) {
        return std::ranges::any_of(splice.inputs,
                                   [&](const auto& input) { return path.ends_with(input.first); });
      });
      has_moved = std::filesystem::remove(path) || has_moved;
    }
    return has_moved;
  }

  /// A tape whose captures were filtered differently could not be read at all.
  void require_filter_of_tape() const {
    for (const std::string& path : folder_.files(tape::FileKind::part)) {
      const std::optional<tape::PartFooter> other = footer_if_sound(path);
      if (other && other->packet_count > 0) return require_same_filter(*open_part(path), settings_);
    }
  }

  const TapeFolder& folder_;
  const MergeOptions& options_;
  const InputSettings& settings_;
  const Ledger& ledger_;
  std::size_t slice_messages_;
  Progress progress_;
  std::string outer_path_;
  std::string real_path_;
  std::uint64_t members_ = 0;
  std::vector<IndexedInput> indexed_;
};

}  // namespace

std::vector<IndexedInput> index_files(const std::vector<ListedInput>& files, const TapeFolder& folder,
                                      const MergeOptions& options, const InputSettings& settings,
                                      const Ledger& ledger, std::size_t slice_messages) {
  return Indexer(folder, options, settings, ledger, slice_messages).index(files);
}

void require_same_filter(const tape::Part& part, const InputSettings& settings) {
  const tape::PartFooter& footer = part.footer;
  if (footer.packet_count == 0 || footer.filter == settings.filter) return;
  const auto described = [](const std::string& filter) {
    return filter.empty() ? "no filter" : "the filter " + in_quotes(filter);
  };
  throw UsageError(fmt::format("{}: {} was indexed with {}, so it cannot be read with {}", part.file->path(),
                               footer.path, described(footer.filter), described(settings.filter)));
}

}  // namespace tapewatch
