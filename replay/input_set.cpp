#include "replay/input_set.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "decoders/input/input_list.hpp"

namespace tapewatch {
namespace {

bool names_input(const std::string& name, const std::string& path) {
  const std::filesystem::path file(path);
  return name == file.filename() || std::filesystem::path(name).lexically_normal() == file.lexically_normal();
}

/// Says why a file is no input: as an error if the user named it, else as a warning.
void leave_out(const ListedInput& listed, const InputContent& content, Ledger& ledger) {
  const bool empty = content.start().empty() && content.damage().empty();
  const std::string why = !content.damage().empty() ? content.damage()
                          : empty                   ? "the file is empty"
                                                    : "not a pcap, pcapng, FIX log or event file";
  const Source whole_file{static_cast<InputId>(ledger.input_count() - 1)};
  if (!listed.found_in_folder && !empty) throw Error(listed.path + ": " + why);
  if (content.damage().empty()) {
    ledger.warn(whole_file, why + "; left out");
    ledger.drop_last_input();
  }
}

}  // namespace

Duration clock_offset_of(const std::string& path, const InputSettings& settings) {
  for (const auto& [name, offset] : settings.clock_offsets) {
    if (names_input(name, path)) return offset;
  }
  return {};
}

void warn_of_unused_offsets(const std::vector<ListedInput>& inputs, const InputSettings& settings,
                            const Ledger& ledger) {
  for (const auto& entry : settings.clock_offsets) {
    const auto is_named = [&](const ListedInput& input) { return names_input(entry.first, input.path); };
    if (std::none_of(inputs.begin(), inputs.end(), is_named)) {
      ledger.warn("input.clock_offsets names " + in_quotes(entry.first) + ", which is not an input");
    }
  }
}

InputSet open_inputs(const std::vector<std::string>& arguments, const InputSettings& settings,
                     TextInputs& text, PacketHandlers handlers, unsigned spare_threads) {
  Ledger& ledger = handlers.ledger;
  InputSet set;
  const std::vector<ListedInput> inputs = list_inputs(arguments);
  warn_of_unused_offsets(inputs, settings, ledger);
  for (const ListedInput& listed : inputs) {
    auto content = std::make_unique<InputContent>(listed.path);
    const InputId input = ledger.add_input(listed.path);
    const Duration offset = clock_offset_of(listed.path, settings);
    set.clock_offsets.resize(input);
    set.clock_offsets.push_back(offset);

    if (const auto format = capture_format(content->start())) {
      ledger.input(input).format = *format;
      ledger.name_records(input, "packet");
      set.captures.emplace_back(input, std::move(content), offset, handlers);
      set.capture_bytes += listed.size;
      continue;
    }
    // Decompressing ahead could find damage in a file that is left out, sooner on one run than on another.
    if (spare_threads > 0) content->digest_on_own_thread();
    if (!text.add(input, *content, offset)) leave_out(listed, *content, ledger);
    if (input < ledger.input_count()) content->close(ledger, input);
  }
  return set;
}

void require_something_recognised(const Ledger& ledger) {
  const Accounts accounts = ledger.accounts();
  const auto has_messages = [](const ChannelAccount& channel) { return channel.counts.messages > 0; };
  if (std::any_of(accounts.channels.begin(), accounts.channels.end(), has_messages)) return;

  std::string held;
  for (const SkipAccount& skip : accounts.skipped) {
    held += fmt::format("{}{} {}", held.empty() ? " (skipped: " : ", ", with_commas(skip.count), skip.reason);
  }
  const std::size_t count = accounts.inputs.size();
  const std::string where = count == 0 ? "the inputs"
                            : count == 1
                                ? accounts.inputs[0].path
                                : accounts.inputs[0].path + " or " + counted(count - 1, "other input");
  throw Error(fmt::format("no OPRA, MIAX, FIX or MEI message and no event in {}{}", where,
                          held.empty() ? "" : held + ")"));
}

}  // namespace tapewatch
