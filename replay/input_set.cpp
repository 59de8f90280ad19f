#include "replay/input_set.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/core.h>

#include "decoders/input/input_list.hpp"
#include "decoders/input/unsupported.hpp"

namespace tapewatch {
namespace {

bool names_input(const std::string& name, const std::string& path) {
  const std::filesystem::path file(path);
  return name == file.filename() || std::filesystem::path(name).lexically_normal() == file.lexically_normal();
}

/// Why no source took the file. Empty if one did.
std::string offer_to_sources(const InputSources& sources, InputId input,
                             std::unique_ptr<InputContent>& content, Duration clock_offset) {
  const bool is_empty = content->start().empty();
  const bool is_zip = content->start().starts_with("PK\x03\x04");
  try {
    for (const auto& source : sources) {
      if (!is_zip && source->add(input, content, clock_offset)) return "";
    }
  } catch (const Unsupported& refusal) {
    return refusal.what();
  }
  if (!content->damage().empty()) return content->damage();
  return is_empty ? "the file is empty"
         : is_zip ? "a zip archive is not read; unpack it first"
                  : std::string(of_no_known_kind);
}

/// Says why a file is no input: as an error if the user named it, else as a warning.
void leave_out(const ListedInput& listed, InputContent& content, const std::string& why, Ledger& ledger) {
  const bool empty = content.start().empty() && content.damage().empty();
  const auto input = static_cast<InputId>(ledger.input_count() - 1);
  if (!listed.found_in_folder && !empty) throw Error(listed.path + ": " + why);
  if (!content.damage().empty()) return content.close(ledger, input);
  ledger.warn({input, 0}, why + "; left out");
  ledger.drop_last_input();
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

InputSources open_inputs(const std::vector<std::string>& arguments, MergeContext& context) {
  InputSources sources;
  for (const auto source : {capture_source, vendor_source, text_source}) sources.push_back(source(context));

  const std::vector<ListedInput> inputs = list_inputs(arguments);
  warn_of_unused_offsets(inputs, context.settings.input, context.ledger);
  for (const ListedInput& listed : inputs) {
    auto content = std::make_unique<InputContent>(listed.path);
    const InputId input = context.ledger.add_input(listed.path);
    const std::string why =
        offer_to_sources(sources, input, content, clock_offset_of(listed.path, context.settings.input));
    if (!why.empty()) leave_out(listed, *content, why, context.ledger);
  }
  for (const auto& source : sources) source->start();
  return sources;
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
  throw Error(fmt::format("no OPRA, MIAX, FIX or MEI message, no tick and no event in {}{}", where,
                          held.empty() ? "" : held + ")"));
}

}  // namespace tapewatch
