#include "replay/input_set.hpp"

#include <algorithm>
#include <filesystem>

#include "db/tape/tape_file.hpp"
#include "decoders/input/input_walk.hpp"
#include "decoders/input/unsupported.hpp"

namespace tapewatch {
namespace {

constexpr std::string_view is_of_a_tape =
    "it belongs to a tape, which is read only from its own folder, uncompressed";

bool names_input(const std::string& name, const std::string& path) {
  const std::filesystem::path file(path);
  if (name == file.filename() || std::filesystem::path(name).lexically_normal() == file.lexically_normal())
    return true;
  // An archive's name stands for all its members.
  const std::size_t member = path.rfind(member_separator);
  return member != std::string::npos && names_input(name, path.substr(0, member));
}

void take_input(const InputSources& sources, std::unique_ptr<InputContent>& content, bool was_named,
                MergeContext& context) {
  Ledger& ledger = context.ledger;
  const std::string path = content->file().path();
  const InputId input = ledger.add_input(path);
  const Offer offer = offer_input(content, was_named, ledger, [&] {
    const Duration offset = clock_offset_of(path, context.settings.input);
    return std::ranges::any_of(sources,
                               [&](const auto& source) { return source->add(input, content, offset); });
  });
  if (offer == Offer::damaged) content->close(ledger, input);
  if (offer == Offer::left_out) ledger.drop_last_input();
}

void enter_damaged_archive(InputContent& content, const Archive& archive, Ledger& ledger) {
  const InputId input = ledger.add_input(content.file().path());
  ledger.input(input).format = archive.format();
  content.close(ledger, input);
  if (!ledger.input(input).damaged) ledger.damage({input, 0}, archive.damage());
}

}  // namespace

void leave_out(const std::string& path, const std::string& why, bool was_named, const Ledger& ledger) {
  if (was_named) throw Error(path + ": " + why);
  ledger.warn(path + ": " + why + "; left out");
}

Offer offer_input(const std::unique_ptr<InputContent>& content, bool was_named, const Ledger& ledger,
                  const std::function<bool()>& take) {
  const bool is_blank = content->start().empty();
  std::string why(is_blank ? "the file is empty" : of_no_known_kind);
  try {
    if (tape::starts_tape_file(content->start())) throw Unsupported(std::string(is_of_a_tape));
    if (take()) return Offer::taken;
    if (!content->damage().empty()) why = content->damage();
  } catch (const Unsupported& refusal) {
    why = refusal.what();
  }
  const bool is_damaged = !content->damage().empty();
  if (is_damaged && !was_named) return Offer::damaged;
  leave_out(content->file().path(), why, was_named && (is_damaged || !is_blank), ledger);
  return Offer::left_out;
}

Duration clock_offset_of(const std::string& path, const InputSettings& settings) {
  for (const auto& [name, offset] : settings.clock_offsets) {
    if (names_input(name, path)) return offset;
  }
  return {};
}

void warn_of_unused_offsets(const std::vector<std::string>& paths, const InputSettings& settings,
                            const Ledger& ledger) {
  for (const auto& entry : settings.clock_offsets) {
    const auto is_named = [&](const std::string& path) { return names_input(entry.first, path); };
    if (std::ranges::none_of(paths, is_named)) {
      ledger.warn("input.clock_offsets names " + in_quotes(entry.first) + ", which is not an input");
    }
  }
}

InputSources open_inputs(const MergeOptions& options, MergeContext& context) {
  InputSources sources;
  for (const auto source : {capture_source, vendor_source, text_source}) sources.push_back(source(context));

  Ledger& ledger = context.ledger;
  std::vector<std::string> paths;
  const InputVisitor visitor{
      [&](std::unique_ptr<InputContent>& content, bool was_named) {
        paths.push_back(content->file().path());
        take_input(sources, content, was_named, context);
      },
      [&](InputContent& content, const Archive& archive) { enter_damaged_archive(content, archive, ledger); },
      [&](const std::string& path, const std::string& why, bool was_named) {
        leave_out(path, why, was_named, ledger);
      }};
  for (const InputPlace& place : options.found) {
    auto content = std::make_unique<InputContent>(place);
    visitor.on_input(content, !place.kept);
  }
  for (const ListedInput& listed : list_inputs(options.inputs)) walk_inputs(listed, visitor);
  warn_of_unused_offsets(paths, context.settings.input, ledger);
  for (const auto& source : sources) source->start();
  return sources;
}

}  // namespace tapewatch
